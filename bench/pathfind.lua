-- Grows cave maps with a cellular automaton and finds routes through them with A*.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local SIZE = 80

local function cave()
  local map = {}
  for y = 1, SIZE do
    map[y] = {}
    for x = 1, SIZE do map[y][x] = kit.random(100) <= 38 end
  end
  for _ = 1, 2 do
    local grown = {}
    for y = 1, SIZE do
      grown[y] = {}
      for x = 1, SIZE do
        local walls = 0
        for dy = -1, 1 do
          for dx = -1, 1 do
            if not map[y + dy] or map[y + dy][x + dx] ~= false then walls = walls + 1 end
          end
        end
        grown[y][x] = walls >= 5
      end
    end
    map = grown
  end
  return map
end

local Heap = {}
Heap.__index = Heap

function Heap:push(item)
  local i = #self + 1
  while i > 1 do
    local parent = math.floor(i / 2)
    if self[parent].estimate <= item.estimate then break end
    self[i], i = self[parent], parent
  end
  self[i] = item
end

function Heap:pop()
  local top, item = self[1], table.remove(self)
  local size, i = #self, 1
  while 2 * i <= size do
    local child = 2 * i
    if child < size and self[child + 1].estimate < self[child].estimate then child = child + 1 end
    if item.estimate <= self[child].estimate then break end
    self[i], i = self[child], child
  end
  if size > 0 then self[i] = item end
  return top
end

local directions = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }

local function route(map, x0, y0, x1, y1)
  local open, costs = setmetatable({}, Heap), {}
  open:push({ x = x0, y = y0, cost = 0, estimate = 0 })
  while #open > 0 do
    local here = open:pop()
    if here.x == x1 and here.y == y1 then return here end
    for _, step in ipairs(directions) do
      local x, y, cost = here.x + step[1], here.y + step[2], here.cost + 1
      local key = y * SIZE + x
      if map[y] and map[y][x] == false and cost < (costs[key] or math.huge) then
        costs[key] = cost
        open:push({ x = x, y = y, cost = cost, estimate = cost + math.abs(x1 - x) + math.abs(y1 - y), from = here })
      end
    end
  end
end

for _ = 1, kit.scaled(8) do
  local map = cave()
  for _ = 1, 25 do
    local step = route(map, kit.random(SIZE), kit.random(SIZE), kit.random(SIZE), kit.random(SIZE))
    while step do
      kit.mix(step.x + step.y)
      step = step.from
    end
  end
end
kit.finish()
