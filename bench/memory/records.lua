-- Holds many small records, each with a nested list.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "../lib/kit.lua")

local records = {}
for id = 1, kit.scaled(400000) do
  records[id] = { id = id, x = id * 0.5, y = id % 97, active = id % 2 == 0, tags = { id % 7, id % 11 } }
end
for i = 1, #records, 101 do kit.mix(records[i].x + records[i].tags[2]) end
kit.finish()
