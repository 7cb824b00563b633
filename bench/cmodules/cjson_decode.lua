-- Decodes records with lua-cjson, all at once and one by one.
local lib = arg[0]:match("^(.-)[^/\\]*$") .. "../lib/"
local kit, cjson = dofile(lib .. "kit.lua"), require "cjson"

local orders, lines = dofile(lib .. "orders.lua")(kit, 500), {}
for i, order in ipairs(orders) do
  lines[i] = cjson.encode(order)
end
local document = cjson.encode(orders)
for _ = 1, kit.scaled(80) do
  kit.mix(#cjson.decode(document))
  for _, line in ipairs(lines) do
    kit.mix(cjson.decode(line).customer.name)
  end
end
kit.finish()
