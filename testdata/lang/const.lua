-- <const> variables, folded at compile time or not.
local h = dofile("helper.lua")

h.runLines [[
  local a <const>, b <const> = 2, 3; return a * b, a .. b, -a, a // 0.0
  local n <const>, t <const> = nil, true; local s <const> = "s"; return n, t, not t, s:upper(), #s, n or s
  local k <const> = 10; return (function() return (function() return k + 1 end)() end)()
  local t <const> = {}; t.x = 1; return t.x
  local a <const> = 1; local a = a + 1; a = a + 1; return a
  local a <const>, b = 1, 2; b = 3; return a, b
  local a <const>; return a
  local k <const> = 1; local v = 2; return debug.getlocal(1, 1)
  local key <const> = "field"; local t = {}; return t[key].x
  local n <const> = nil; return n.x
  local z <const> = 0; return 1 % z
  local _ENV <const> = 1; x = 2
  local a <const> = 1; a = 2
  local a <const> = {}; local b; b, a = 1, 2
  local a <const> = {}; return function() return function() a = 1 end end
  local f <const> = print; function f() end
  local c <close> = nil; c = 1
  local a <static> = 1
  local a <close>, b <close> = nil, nil
]]
