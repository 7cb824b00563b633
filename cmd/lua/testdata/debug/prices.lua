local prices = {}
local known = {tea = 3, jam = 4}

function prices.lookup(item)
  return known[item]
end

function prices.discount(amount)
  return amount * 0.9
end

return prices
