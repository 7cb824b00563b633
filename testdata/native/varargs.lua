-- "..." assigned straight to a local leaves the registers above it alone.
local function assignBelow(n, ...)
  local first
  local t = {}
  t.x, first = n + 1, ...
  return t.x + first
end

local function above(n, ...)
  local first
  local second = n * 2
  first = ...
  return first + second
end
local stripped = load(string.dump(above, true))

local sum = 0
for i = 1, 300 do sum = sum + assignBelow(i, 1) + stripped(i, 2) end
print(sum)

-- A call with an open list of arguments can be handed back at any of its branches.
local function cut(s, ...) return #s:sub(...) end
local text, length = ("abcdefghij"):rep(2000), 0
for i = 1, 300 do length = length + cut(text, 1, i % 3 == 0 and 17000 or i % 3) end
print(length)

-- Missing parameters move a frame up, and what is inlined in it must still fit.
local names = {}
for i = 1, 90 do names[i] = "p" .. i end
local many, few = table.concat(names, ", "), table.concat(names, ", ", 1, 45)
local wide = load([[
  local function inner(x) local ]] .. few .. [[ = x; p45 = x + 1; return p1 + p45 end
  return function(]] .. many .. [[, ...) return inner(1) + 1 end]])()
local function atDepth(n) if n == 0 then return (wide()) end return (atDepth(n - 1)) end
sum = 0
for depth = 1, 120 do
  local neighbours = {}
  for i = 1, 3 do neighbours[i] = coroutine.wrap(atDepth) end
  for i = 1, 3 do sum = sum + neighbours[i](depth) end
end
print(sum)
