-- Encodes records with lua-cjson, all at once and one by one.
local lib = arg[0]:match("^(.-)[^/\\]*$") .. "../lib/"
local kit, cjson = dofile(lib .. "kit.lua"), require "cjson"

local orders = dofile(lib .. "orders.lua")(kit, 500)
for _ = 1, kit.scaled(80) do
  kit.mix(#cjson.encode(orders)) -- the order of the fields varies, but not the length
  for _, order in ipairs(orders) do
    kit.mix(#cjson.encode(order))
  end
end
kit.finish()
