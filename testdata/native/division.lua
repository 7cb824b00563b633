-- Floor division and modulo by divisors of either sign, as variables and as constants.
local edges = {0, 1, -1, 2, -2, 3, -3, 7, -7, 8, -8, 1 << 32, -(1 << 32),
  math.maxinteger, math.maxinteger - 1, math.mininteger, math.mininteger + 1}

local function digest(divide)
  local sum = 0
  for _ = 1, 200 do
    for _, x in ipairs(edges) do
      local quotient, remainder = divide(x)
      sum = (sum * 31 + quotient) * 31 + remainder
    end
  end
  return sum
end

local divisor
local function byVariable(x) return x // divisor, x % divisor end

for _, y in ipairs(edges) do
  divisor = y
  local byConstant = load(("local x = ... return x // %q, x %% %q"):format(y, y), "=constant")
  print(y, pcall(digest, byVariable))
  print(y, pcall(digest, byConstant))
end
