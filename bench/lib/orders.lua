-- Nested records of the kind that a web service exchanges.
return function(kit, count)
  local words, orders = kit.vocabulary(500), {}
  for id = 1, count do
    local items = {}
    for i = 1, kit.random(6) do
      items[i] = { sku = kit.pick(words), quantity = kit.random(9), price = kit.random(9999) / 100 }
    end
    orders[id] = {
      id = id,
      paid = kit.random(2) == 1,
      note = kit.sentence(words, kit.random(12)),
      customer = { name = kit.sentence(words, 2), city = kit.pick(words), position = { kit.random(90), kit.random(180) } },
      tags = { kit.pick(words), kit.pick(words), kit.pick(words) },
      items = items,
    }
  end
  return orders
end
