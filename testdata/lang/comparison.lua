-- Comparison of integers with floats, of strings, and of unlike types.
local h = dofile("helper.lua")

local values = {
  -math.huge, -2.0 ^ 63 - 2048, -2.0 ^ 63, math.mininteger, math.mininteger + 1, -0.5, -0.0, 0, 0.5, 2.0 ^ 53, 1 << 53,
  (1 << 53) + 1, 2.0 ^ 53 + 2, 2.0 ^ 63 - 1024, math.maxinteger, 2.0 ^ 63, math.huge, 0 / 0,
}
local function order(a, b)
  assert((a < b) == (b > a) and (a <= b) == (b >= a) and (a == b) ~= (a ~= b) and (a <= b) == (a < b or a == b))
  return a < b and "<" or a == b and "=" or a > b and ">" or "?"
end
h.grid("numbers", values, order)
h.grid("strings", { "", "\0", "\0\0", "A", "a", "a\0", "a\0b", "aa", "b", "10", "9", ("a"):rep(50) }, order)
h.show("high bytes", "\xff" > "z", "\x80" < "\xff")

for _, a in ipairs({ -129, -1, 0, 0.5, 1, 1.0, 128, 0 / 0 }) do
  h.show("immediates", a < 1, a <= 1, a > 1, a >= 1, a == 1, a ~= 1.0, 0 < a, -1.0 >= a, a >= 128, a < -128, a == 0.5)
end

h.runLines [[
  local a, b = ("x"):rep(100), ("x"):rep(99) .. "x"; return a == b, a <= b, a < b, rawequal(a, b), ({ [a] = 1 })[b]
  return {} == {}, print == print, print == type, (function() end) == (function() end)
  local a = "1"; return a == 1, a == "1", a == nil, a == true
  return 1 < "2"
  return "1" >= 2
  local a; return a < 1
  local a; return a > 1
  local a; return 1.0 <= a
  return {} < {}
  return nil <= nil
  return true > false
  return print < io.stdout
]]
