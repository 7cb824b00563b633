-- Results, the order left among equals, and faulty order functions.
local function try(f, ...) print(select(2, pcall(f, ...))) end

local seed = 1
local function list(n, make)
  local t = {}
  for i = 1, n do
    seed = (seed * 1103515245 + 12345) % 2147483648
    t[i] = make(seed // 65536, i)
  end
  return t
end

local makers = {
  function(r) return r - 16000 end,
  function(r) return r % 3 end,
  function(_, i) return -i end,
  function(r) return r / 7 - 2000 end,
  function(r) return r % 2 == 0 and r or r + 0.5 end,
  function(r) return "a long common prefix\0" .. r end,
  function(r) return string.char(r % 256):rep(r % 11) end,
}
for _, make in ipairs(makers) do
  for _, n in ipairs{0, 1, 2, 3, 7, 50, 3000} do
    local t, counts = list(n, make), {}
    for _, v in ipairs(t) do counts[v] = (counts[v] or 0) + 1 end
    table.sort(t)
    for i = 1, n do
      assert(i == 1 or t[i - 1] <= t[i])
      counts[t[i]] = counts[t[i]] - 1
    end
    for _, count in pairs(counts) do assert(count == 0) end
  end
end

-- Equal numbers can be told apart by their subtype or sign.
for _, choices in ipairs{{1, 1.0, 2, 2.0}, {0.0, -0.0, 1.0, -1.0}} do
  local t = list(24, function(r) return choices[r % 4 + 1] end)
  table.sort(t)
  print(table.concat(t, " "))
end

local records, calls = list(40, function(r, i) return {key = r % 4, id = i} end), 0
table.sort(records, function(a, b) calls = calls + 1 return a.key < b.key end)
for i, record in ipairs(records) do records[i] = record.id end
print(calls, table.concat(records, " "))

local ordered = {__lt = function(a, b) return a[1] < b[1] end}
local boxes = list(5, function(_, i) return setmetatable({-i}, ordered) end)
table.sort(boxes)
print(boxes[1][1], boxes[5][1])

try(table.sort, {1, 2, 3, 4, 5}, function() return true end)
try(table.sort, {2, 2, 2, 2, 2, 2}, function(a, b) return a <= b end)
try(table.sort, {1, "two", 3})
try(table.sort, {1, 2}, "ascending")
try(table.sort, setmetatable({}, {__len = function() return math.maxinteger end}))
print(pcall(table.sort, {1}, "ascending"))

-- An order function may resize the table and collect what it held.
local victim = list(50, function(r) return {r} end)
print(pcall(table.sort, victim, function(a, b)
  for i = 1, 50 do victim[i] = nil end
  for i = 1, 100 do victim["key" .. i] = i end
  collectgarbage()
  return (a and a[1] or 0) < (b and b[1] or 0)
end))
