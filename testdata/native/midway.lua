-- Whatever changes under hot code is seen at once, in inlined calls too.
local ROUNDS = 6000
local LATE = ROUNDS - 10

local function case(name, step, change)
  local sum = 0
  for i = 1, ROUNDS do
    if i == LATE and change then change() end
    sum = sum + step(i)
  end
  print(name, sum)
end

function Scale(x) return x * 2 end
case("global", function(i) return Scale(i) end, function() Scale = math.abs end)
case("absent global", function() return Extra or 0 end, function() Extra = 1 end)

local abs = math.abs
case("library", function(i) return math.abs(i) end, function() math.abs = function() return 0 end end)
math.abs = abs

local Base = { get = function() return 1 end }
local Derived = setmetatable({}, { __index = Base })
local object = setmetatable({}, { __index = Derived })
local function method() return object:get() end
case("override", method, function() function Derived.get() return 2 end end)
case("own field", method, function() rawset(object, "get", function() return 3 end) end)
object.get = nil
case("metatable", method, function() setmetatable(object, { __index = Base }) end)

local strings = getmetatable("")
case("strings", function() return ("abc"):len() end, function() strings.__index = { len = function() return 0.5 end } end)
strings.__index = string

local fixed, other = 1, 100
local function get() return fixed end
local function getOther() return other end
case("setupvalue", function() return get() end, function() debug.setupvalue(get, 1, 2.5) end)
case("upvaluejoin", function() return get() end, function() debug.upvaluejoin(get, 1, getOther, 1) end)

local function leaf(i)
  local inner = i + 1
  if i == LATE then
    print(debug.getlocal(1, 2))
    print(debug.getlocal(2, 2))
    print(debug.traceback("inside"):match("^(.-)\n[^\n]*main chunk"))
    debug.setlocal(1, 2, 0.25)
    debug.setlocal(2, 2, "1000")
  end
  return inner
end
local function tail(i) return leaf(i) end
case("locals", function(i)
  local outer = 7
  local result = tail(i)
  return result + outer
end)

local lines = {}
case("hook", function(i)
  if i == LATE then debug.sethook(function(_, line) lines[#lines + 1] = line end, "l") end
  if i == LATE + 1 then debug.sethook() end
  return get()
end)
print(table.concat(lines, " "))

local number = setmetatable({}, { __add = function(_, i) return i + (i < LATE and 1 or nil) end })
print(pcall(case, "error", function(i) return number + i end))
