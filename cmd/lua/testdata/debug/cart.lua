local prices = require "prices"

local function cost(item, count)
  local each = prices.lookup(item)
  return each * count
end

local function total(cart, ...)
  local sum = 0
  for _, line in ipairs(cart) do
    sum = sum + cost(line.item, line.count)
  end
  return sum
end

print(total({{item = "tea", count = 2}, {item = "jam", count = 1}}, "EUR"))
print(total({{item = "figs", count = 3}}, "EUR"))
