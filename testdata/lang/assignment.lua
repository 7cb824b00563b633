-- Multiple assignment, adjustment of value lists, constructors, scopes and _ENV.
local h = dofile("helper.lua")

h.runLines [[
  local a, b, c = 1, 2; return a, b, c
  local a, b = 1, 2; a, b = b, a; return a, b
  local i, t = 1, {}; i, t[i] = 2, "x"; return i, t[1], t[2]
  local i, t = 1, {}; t[i], i = "x", 2; return i, t[1], t[2]
  local t = {}; local old = t; t.x, t = 1, {}; return old.x, t.x
  local t = {}; local old = t; (function() t.x, t = 1, {} end)(); return old.x, t.x
  local n = 0; local a = 1, (function() n = n + 1 end)(); return a, n
  local function f() return 1, 2, 3 end; local a, b, c, d = f(), f(); return a, b, c, d
  local function f() return 1, 2, 3 end; return (f()), #{ f(), f() }, #{ f(), (f()) }, #{ f(), x = 1 }
  local function f() end; local a, b = f(); return a, b, (f()), select("#", f()), select("#", f(), f())
  local t = { [1] = "key", "list", [2] = "key"; x = 1, x = 2, }; return t[1], t[2], t.x
  local x = 1; local x = x + 1; do local x = x * 10 end; return x
  local f = function() return f end; local function g() return g end; return f(), g() == g
  local t = { a = { b = {} } }; function t.a.b:m(x) return self == t.a.b, x end; return t.a.b:m "s"
  local t = {}; t[1.0], t[2 ^ 53], t[-0.0] = 1, 2, 3; return t[1], t[1 << 53], t[0], math.type((next({ [2.0] = 1 })))
  local t = {}; t[nil] = 1
  local t = {}; t[0 / 0] = 1
  local t = {}; return t[nil], t[0 / 0]
  return { [nil] = 1 }
  local _ENV = { x = 1 }; y = x + 1; return _ENV.y, print
  local function f(_ENV) return a end; return f({ a = 1 }), f({ a = 2 })
  local function get() return x end; _ENV = { x = "new" }; return get()
  _ENV = nil; return x
]]

local items = {}
for i = 1, 320 do items[i] = i + 0.5 end
local wide = table.concat(items, ", ")
h.try("long constructor", load("local t = { " .. wide .. ", ... } return #t, t[50], t[51], t[320], t[322]"), "a", "b")
h.try("after many constants", load("local _ = { " .. wide .. " } local o = { v = 1.25 } function o:m() return self.v + 0.125 end "
  .. "return o:m(), o.v == 1.25, o.missing"))
