-- Upvalues: sharing, freshness in loops, and life beyond their frame.
local h = dofile("helper.lua")

local function callAll(label, fs)
  local results = {}
  for i, f in ipairs(fs) do results[i] = f() end
  h.show(label, table.unpack(results))
end

local function counter()
  local n = 0
  return function() n = n + 1 return n end, function() return n end
end
local bump, peek = counter()
callAll("shared", { bump, bump, peek, (counter()), peek })

local fs = {}
for i = 1, 3 do fs[i] = function() i = i + 10 return i end end
callAll("numeric for", { fs[1], fs[1], fs[2], fs[3] })
for k, v in ipairs({ "a", "b", "c" }) do fs[k] = function() return k .. v end end
callAll("generic for", fs)

local n = 0
while true do
  n = n + 1
  local square = n * n
  fs[n] = function() return square + n end
  if n == 3 then break end
end
callAll("while", fs)

n = 0
repeat
  n = n + 1
  local copy = n
  fs[n] = function() return copy end
until (function() return copy == 3 end)()
callAll("repeat", fs)

local escaped
pcall(function()
  local secret = "closed by an error"
  escaped = function() return secret end
  error()
end)
h.show("overwriting the dead frame", 1, 2, 3, 4)
callAll("error", { escaped })

local function grow(depth, f)
  if depth == 0 then return f() end
  return (grow(depth - 1, f))
end
local open = 1
grow(150, function() open = open + 1 end)
h.show("open while the stack grows", open)

local get, set = coroutine.wrap(function()
  local held = { name = "in a coroutine" }
  coroutine.yield(function() return held end, function(value) held = value end)
end)()
collectgarbage()
callAll("abandoned coroutine", { get })
set({ name = "replaced" })
collectgarbage()
callAll("still shared", { get })

local function nest(a) return function(b) return function(c) a = a + 1 return a, b, c end end end
local middle = nest(0)
h.show("through two levels", middle("x")("y"))
h.show("through two levels", middle("z")("w"))

local first, second = counter()
local other = counter()
h.show("identity", debug.upvalueid(first, 1) == debug.upvalueid(second, 1), debug.upvalueid(first, 1) == debug.upvalueid(other, 1))
debug.upvaluejoin(other, 1, first, 1)
callAll("joined", { first, other, second })
