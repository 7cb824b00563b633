-- goto: jumps, the variables they close, and the jumps that are not allowed.
local h = dofile("helper.lua")

h.runLines [[
  local s = ""; for i = 1, 5 do if i % 2 == 0 then goto continue end; local d = i; s = s .. d; ::continue:: end; return s
  local i = 0; ::again:: i = i + 1; if i < 3 then goto again end; return i
  for i = 1, 3 do for j = 1, 3 do if i * j == 4 then goto out end end end; do return "missed" end; ::out:: return "out"
  local s = ""; goto b; ::a:: s = s .. "a"; goto c; ::b:: s = s .. "b"; goto a; ::c:: return s
  do goto last; local x; ::last:: ; ::also:: end; return "ok"
  do ::a:: end; do ::a:: end; ::a:: return "ok"
  local fs, i = {}, 0; ::top:: local x = i; fs[#fs + 1] = function() return x end; i = i + 1; if i < 3 then goto top end; return fs[1](), fs[2](), fs[3]()
  local f; do local x = 1; f = function() return x end; goto out end; ::out:: local y = 2; return f(), y
  local n = 0; ::top:: local x; if n == 1 then return x end; x, n = "stale", 1; goto top
  goto nowhere
  goto skip; local x; ::skip:: print(x)
  repeat goto continue; local x; ::continue:: until x
  do ::inner:: end; goto inner
  goto inner; do ::inner:: end
  ::outer:: local function f() goto outer end
  ::a:: ::a::
  ::a:: do ::a:: end
  while true do local function f() break end end
]]
