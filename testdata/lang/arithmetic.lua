-- Arithmetic on edge values, in each form that an operand can take.
local h = dofile("helper.lua")

local values = { 0, 1, -1, 7, -3, math.maxinteger, math.mininteger, 0.0, -0.0, 2.5, -7.0, 2.0 ^ 63, math.huge, -math.huge }
for _, op in ipairs({ "+", "-", "*", "/", "//", "%" }) do
  h.grid(op, values, load("local a, b = ... return a " .. op .. " b"))
end
h.grid("^", { 0, 1, -1, 2, -2, 3, 0.5, -0.0, math.huge, -math.huge }, function(a, b) return a ^ b end)

-- Constant and immediate operands must agree with registers.
local function same(a, b) return a ~= a and b ~= b or tostring(a) == tostring(b) end
local checked = 0
for _, op in ipairs({ "+", "-", "*", "/", "//", "%", "^" }) do
  local general = load("local a, b = ... return a " .. op .. " b")
  for _, constant in ipairs({ "1", "(-1)", "127", "128", "(-128)", "70000", "2.0", "0.5" }) do
    local k, both = load("return " .. constant)(), load(("local a = ... return a %s %s, %s %s a"):format(op, constant, constant, op))
    for _, a in ipairs({ 5, -5, math.mininteger, 1.5, -math.huge }) do
      local left, right = both(a)
      assert(same(left, general(a, k)) and same(right, general(k, a)), op .. constant)
      checked = checked + 1
    end
  end
end
h.show("operand forms checked", checked)

h.runLines [[
  return 1 // 0
  return 1 % 0
  return 1 // 0.0, -1 // 0.0, 5.5 % math.huge, -5.5 % math.huge, 5.5 % -math.huge
  local a = math.mininteger; return -a, a // -1, a % -1, a * -1, a - 1
  local z = 0.0; return -z, - -z, z * -1, -z + 0, -z - 0, 1 / -z
  return -2 ^ 2, 2 ^ -2, 2 ^ 3 ^ 2, -3 % 5, 7 - 2 - 1, 2 * 7 // 4, 1 + 2 .. 3 + 4
  local a, b, c = 0.1, 10.0, -1.0; return a * b + c
  local a = 1e308; return a * 10, -a * 10, a % 7, 5e-324 / 2, 5e-324 % 1
  local a = 9007199254740993; return a + 0.0, a / 1, a // 1, a % 2, a % 2.0
  return 1e15, 1e14, 123456789012345678, 0.1 + 0.2, 1 / 3, 100 / 2, 1e100
]]
