-- __index, __newindex, __call and the fields that the library consults.
local h = dofile("helper.lua")

h.runLines [[
  local t = setmetatable({ own = false }, { __index = function(_, k) return k, "dropped" end }); return t.own, t.x, t[1], t[1.5], t[true], t[nil], rawget(t, "x")
  local t = { x = "deep" }; for _ = 1, 20 do t = setmetatable({}, { __index = t }) end; return t.x, t.y
  local inner = setmetatable({ name = "inner" }, { __index = function(t) return t end }); return setmetatable({}, { __index = inner }).x
  return setmetatable({}, { __index = "text" }).len == string.len
  return setmetatable({}, { __index = 5 }).x
  local t = setmetatable({ 1, nil, 3 }, { __index = function(_, i) return -i end }); return t[1], t[2], t[4]
  local log = {}; local t = setmetatable({ own = 1 }, { __newindex = log }); t.own, t.new, t[1] = 2, 3, 4; return t.own, t.new, log.own, log.new, log[1]
  local n = 0; local t = setmetatable({ 1, x = 1 }, { __newindex = function() n = n + 1 end }); t.x = nil; t.x = 1; t[1] = nil; t[1] = 1; t[nil] = 1; return n, t.x, t[1]
  local t = setmetatable({}, { __newindex = function(t, k, v) rawset(t, k, v * 2) end }); t.x = 1; local first = t.x; t.x = 1; return first, t.x
  setmetatable({}, { __newindex = true }).x = 1
  local t = {}; setmetatable(t, { __index = t }); return t.x
  local t = {}; setmetatable(t, { __newindex = t }); t.x = 1
  local mt = {}; mt.__newindex = mt; local t = setmetatable({}, mt); for i = 1, 20 do t[i] = i end; return #mt, #t
  local _ENV = setmetatable({}, { __index = function(_, k) return k .. "?" end }); return anything
  return setmetatable({ name = "f" }, { __call = function(...) return ... end })(1, nil)
  local f = function(...) return ... end; for i = 1, 3 do f = setmetatable({ name = "f" .. i }, { __call = f }) end; return f("x")
  return pcall(setmetatable({}, { __call = type }))
  setmetatable({}, { __call = 1 })()
  return tostring(setmetatable({}, { __tostring = function() return "custom" end }))
  return tostring(setmetatable({}, { __tostring = function() return {} end }))
  return tostring(setmetatable({}, { __name = "Thing" })):match("^Thing: .") ~= nil
  return setmetatable({}, { __name = "Thing" }) + 1
  return #setmetatable({}, { __name = 1 }) .. setmetatable({}, { __name = 1 })
  return getmetatable(setmetatable({}, { __metatable = false }))
  setmetatable(setmetatable({}, { __metatable = 1 }), {})
  for k, v in pairs(setmetatable({}, { __pairs = function() return next, { "stand-in" } end })) do return k, v end
  local s = ""; for _, v in ipairs(setmetatable({}, { __index = function(_, i) if i < 4 then return i end end })) do s = s .. v end; return s
]]

-- One call site must notice every change to the objects and their classes.
local Base, Derived = { name = "Base" }, { name = "Derived" }
Base.__index, Derived.__index = Base, Derived
function Base:who() return "base" end
local object = setmetatable({}, setmetatable(Derived, Base))
local function ask() return object:who() end
for i, change in ipairs({
  function() end,
  function() Derived.who = function() return "derived" end end,
  function() object.who = function() return "own" end end,
  function() for k = 1, 20 do object["pad" .. k] = k end end,
  function() object.who = nil end,
  function() Derived.who = nil end,
  function() Base.who = function() return "patched" end end,
  function() Derived.__index = function() return function() return "computed" end end end,
  function() Derived.__index = nil end,
  function() setmetatable(object, Base) end,
  function() setmetatable(object, nil) end,
}) do
  change()
  pcall(ask)
  h.try("change " .. i, ask)
end

-- Other types have one metatable each.
for _, sample in ipairs({ { nil }, { true }, { 1 }, { print }, { (coroutine.running()) } }) do
  local value = sample[1]
  debug.setmetatable(value, {
    __index = function(_, key) return key end, __len = type, __call = function(_, x) return x end,
  })
  local field, length = value.field, #value
  local called = value ~= print and value("argument")
  debug.setmetatable(value, nil)
  h.show(type(value), field, length, called, getmetatable(value))
end
