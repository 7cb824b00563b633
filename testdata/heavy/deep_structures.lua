-- The collector marks very deep structures without recursion.
local h = dofile("../lang/helper.lua")

local shapes = {
  { "lists", 500000, function(rest) return { rest } end, function(link) return link[1] end },
  { "keys", 200000, function(rest) return { [rest or false] = true } end, next },
  { "closures", 300000, function(rest) return function() return rest end end, function(link) return link() end },
  { "metatables", 200000, function(rest) return setmetatable({}, rest) end, getmetatable },
  { "coroutines", 20000, function(rest)
    local link = coroutine.wrap(function() coroutine.yield() return rest end)
    link()
    return link
  end, function(link) return link() end },
}

for _, mode in ipairs({ "incremental", "generational" }) do
  collectgarbage(mode)
  for _, shape in ipairs(shapes) do
    local name, depth, wrap, unwrap = table.unpack(shape)
    local chain, length = nil, 0
    for _ = 1, depth do chain = wrap(chain) end
    collectgarbage()
    while chain do chain, length = unwrap(chain), length + 1 end
    h.show(mode .. " " .. name, length)
  end
  collectgarbage()
  h.show("all freed", collectgarbage("count") < 2000)
end
