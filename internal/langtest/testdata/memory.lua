-- Uses up the memory that the system allows, in the way that the argument names.
local NO_MEMORY = "not enough memory"

local function list(make)
  return function(root)
    local i = 0
    while true do
      i = i + 1
      root[1] = {root[1], make(i)}
    end
  end
end

local function array(make)
  return function(root)
    for i = 1, math.maxinteger do root[i] = make(i) end
  end
end

local function recurse(n) return n == 0 and coroutine.yield() or 1 + recurse(n - 1) end
local finalized = {__gc = function() local _ = {tostring(1.5)} end}
local weakKeys = {__mode = "k"}
local manyFunctions = "return " .. string.rep("function() end, ", 100) .. "0"

local makers = {
  tables = function() return {} end,
  strings = function(i) return "s" .. i end,
  long_strings = function(i) return string.rep("x", 50 + i * 7919 % 70000) end,
  closures = function(i) return function() return i end end,
  coroutines = function()
    local co = coroutine.wrap(recurse)
    co(3)
    return co
  end,
  finalizable = function() return setmetatable({}, finalized) end,
  weak = function() return setmetatable({}, weakKeys) end,
  iterators = function() return string.gmatch("a b", "%a") end,
  loads = function(i) return assert(load("local a, b = ... return a + b * " .. i)) end,
  nested_loads = function() return assert(load(manyFunctions)) end,
  recursion = function()
    local co = coroutine.create(recurse)
    assert(coroutine.resume(co, 150000))
    return co
  end,
}

local ways = {
  huge_string = function() return string.rep("x", 1 << 30) end,
  doubling = function(root)
    root[1] = "x"
    while true do root[1] = root[1] .. root[1] end
  end,
  buffer = function()
    local piece = string.rep("x", 1 << 20)
    return string.gsub(piece, ".", piece)
  end,
  array = array(function(i) return i end),
  table_array = array(makers.tables),
  hash = function(root)
    for i = 1, math.maxinteger do root[-i] = i end
  end,
  ephemeron_chain = function(root)
    local chain, key = setmetatable({}, weakKeys), root
    while true do
      local following = {}
      chain[key], key = following, following
    end
  end,
  huge_source = function(root)
    root[1] = "do local _ = function() end end "
    while true do
      root[1] = root[1] .. root[1]
      local _, problem = load("local function f() " .. root[1] .. " end")
      if problem == NO_MEMORY then error(problem, 0) end
    end
  end,
  huge_message = function(root)
    root[1] = "x"
    while true do
      root[1] = root[1] .. root[1]
      pcall(collectgarbage, root[1])
      pcall(function() return -setmetatable({}, {__name = root[1]}) end)
    end
  end,
}
for name, make in pairs(makers) do ways[name] = list(make) end

-- Returns the kilobytes in use at the error.
local function exhaust(way, root)
  local ok, problem = pcall(way, root)
  -- With all of it still alive, a script can look at the error.
  assert(not ok and problem:sub(-#NO_MEMORY) == NO_MEMORY, problem)
  for _ = 1, 5000 do end
  return collectgarbage("count")
end

local function churn(kilobytes)
  local names = {"tables", "strings", "long_strings", "closures", "coroutines", "finalizable", "iterators", "loads"}
  for _, name in ipairs(names) do
    for i = 1, name == "long_strings" and kilobytes // 8 or kilobytes do makers[name](i) end
  end
end

local scenarios = {}

-- Most of the memory is alive, and garbage comes and goes among it.
function scenarios.garbage()
  local capacity = exhaust(ways.tables, {})
  collectgarbage()
  local live, count = {}, 0
  while collectgarbage("count") < capacity * 0.7 do
    local group = {}
    for i = 1, 256 do group[i] = {i} end
    count = count + 1
    live[count] = group
  end
  for i = 1, count * 256 * 2 do live[i * 7919 % count + 1][i * 31 % 251 + 1] = {i} end
  churn(capacity // 4)
  collectgarbage("stop")
  churn(capacity // 4)
end

-- The script ignores the errors and keeps what it gets.
function scenarios.stubborn()
  for _, name in ipairs{"tables", "loads", "iterators", "finalizable"} do
    local root = {}
    for _ = 1, 20 do pcall(ways[name], root) end
    root = nil
    collectgarbage()
    collectgarbage()
  end
end

-- The free pages lie singly among garbage when a block needs several in a row.
function scenarios.scattered()
  local root = {}
  exhaust(function()
    while true do
      root[1] = {root[1], string.rep("x", 8000), string.rep("y", 8000), load(manyFunctions)}
    end
  end)
  local node = root[1]
  while node do node, node[2] = node[1], nil end
  collectgarbage()
  collectgarbage("stop")
  exhaust(function() while true do root[1] = {root[1], string.rep("x", 400000)} end end)
  root = nil
  for i = 1, 2000 do local _ = string.rep("x", 20000 + i) end
end

local name, mode = ...
collectgarbage(mode)
if scenarios[name] then
  scenarios[name]()
else
  for _ = 1, 2 do
    exhaust(ways[name], {})
    churn(1000)
  end
end
print("went on")
