-- Run-time errors name the variable that held the bad value.
local h = dofile("helper.lua")

local places = {
  "return %s", -- a global
  "local x; return %s",
  "local x; return (function() return %s end)()",
}
for _, use in ipairs({ "x.y", "x[1]", "x()", "x:m()", "x + 1", "2 * x", "-x", "x & 1", "~x", "#x", "x .. 'a'", "'a' .. 'b' .. x", "x < 1" }) do
  for _, place in ipairs(places) do h.run(place:format(use)) end
end

h.runLines [[
  x.y = 1
  local x; x[1] = 1
  local x; (function() x.y = 1 end)()
  local t = {}; return t.a.b
  local t = { a = {} }; t.a.b.c = 1
  local t = {}; return t[1].b
  local t = {}; return t[1000].b
  local t, k = {}, "key"; return t[k].b
  local t = {}; return t["not a name"]()
  local t = {}; return t.a_field_name_that_is_longer_than_forty_bytes_in_all.b
  local t = {}; t:method()
  local t = { method = 1 }; t:method()
  local t = {}; return (function() return t.a + 1 end)()
  return ("text"):nothing()
  return ("text")()
  return (1)()
  return math.pi.x
  return io.stdout + 1
  local s = "text"; s.field = 1
  local s = "text"; return s + 1
  local a, b = 1, {}; return a + b
  local a, b = {}, {}; return a .. b
  local a, b = 1, 1.5; return a | b
  local t = { f = 2.5 }; return t.f << 1
  local a, b; return (a or b).c
  local a; return (a and a.b).c
  local function f() end; return f().x
  local function f() end; f()()
  local a = {}; do local b = a; end; local c; return c.d
  local a; local b = a; return b.c
  return _ENV.missing.x
  local _ENV = {}; return missing.x
  local _ENV = "text"; return missing.x
  local env = _ENV; return env.missing.x
  local t = setmetatable({}, { __index = function(t) return t + 1 end }); return t.x
  return #setmetatable({}, { __len = true })
  return setmetatable({}, { __lt = 1 }) < 1
  string.rep()
  ("x"):rep({})
  local repeated = string.rep; repeated("x", "y")
  local t = { alias = string.rep }; t:alias(2)
  return select(2, pcall(string.rep))
  return setmetatable({}, { __index = string.rep }).x
  for _ in string.rep do end
  math.floor(io.stdout)
  setmetatable({}, 1)
]]
