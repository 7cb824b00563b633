-- Bitwise operators, with their conversions from floats and strings.
local h = dofile("helper.lua")

local values = { 0, 1, -1, 63, 64, -63, -64, 0xff00, math.maxinteger, math.mininteger, 3.0, 1.5, 2.0 ^ 63, -2.0 ^ 63, "6" }
for _, op in ipairs({ "&", "|", "~", "<<", ">>" }) do
  h.grid(op, values, load("local a, b = ... return a " .. op .. " b"))
end

h.runLines [[
  local a = 5; return ~a, ~~a, ~5.0, ~"5", a & 4, 4 | a, a ~ 1000000
  local a = -8; return a >> 1, a << 1, a >> -1, a << -1, a >> 64, a << 127, a >> -128
  local n = 3; return 1 << n, -1 << n, 1 << -n, 256 >> n, -1 >> n
  return 1 | 2 ~ 3 & 4 << 1, 1 << 2 + 1, ~0 >> 60, 5 & 3 == 1
  return "0x10" | "1", " 8 " >> "1.0", "0xffffffffffffffff" & -1
  local a = 1.5; return a & 1
  local a = 1.5; return 1 << a
  local a = 0 / 0; return ~a
  local a = math.huge; return 1 | a
  local a = "1.5"; return a | 1
  local a = "x"; return a | 1
  local a = {}; return 1 ~ a
  local a, b = 1.5, {}; return a & b
  return 2 ^ 53 | 0, 2 ^ 64 | 0
]]
