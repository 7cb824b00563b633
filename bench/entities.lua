-- Steps a game world of objects with inheritance, state machines and a spatial grid.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local function class(parent)
  local new = {}
  new.__index = new
  return setmetatable(new, {
    __index = parent,
    __call = function(self, ...)
      local object = setmetatable({}, self)
      object:init(...)
      return object
    end,
  })
end

local SIZE, CELL = 400, 20

local Entity = class()
function Entity:init(x, y) self.x, self.y, self.age, self.alive = x, y, 0, true end
function Entity:cell() return math.floor(self.x / CELL) * SIZE + math.floor(self.y / CELL) end
function Entity:distance(other) return math.abs(self.x - other.x) + math.abs(self.y - other.y) end
function Entity:update() self.age = self.age + 1 end

local Plant = class(Entity)
Plant.kind = "plant"
function Plant:nutrition() return math.min(self.age, 25) end

local Animal = class(Entity)
function Animal:init(x, y)
  Entity.init(self, x, y)
  self.energy, self.state = 80, "wander"
end
function Animal:nutrition() return 40 end
function Animal:move(dx, dy)
  self.x, self.y = (self.x + dx * self.speed) % SIZE, (self.y + dy * self.speed) % SIZE
end
function Animal:update(world)
  Entity.update(self)
  self.energy = self.energy - 1
  self.state = self[self.state](self, world) or self.state
  if self.energy <= 0 then self.alive = false end
end
function Animal:wander(world)
  self:move(kit.random(3) - 2, kit.random(3) - 2)
  self.target = world:nearest(self, self.diet)
  return self.target and "chase"
end
function Animal:chase()
  local target = self.target
  if not target.alive then return "wander" end
  if self:distance(target) > 2 * self.speed then
    self:move(target.x > self.x and 1 or -1, target.y > self.y and 1 or -1)
    return nil
  end
  target.alive, self.target = false, nil
  self.energy = self.energy + target:nutrition()
  return "rest"
end
function Animal:rest() return self.age % 4 == 0 and "wander" end

local Rabbit = class(Animal)
Rabbit.kind, Rabbit.diet, Rabbit.speed = "rabbit", "plant", 1

local Fox = class(Animal)
Fox.kind, Fox.diet, Fox.speed = "fox", "rabbit", 2
function Fox:rest() return self.energy < 70 and "wander" end

local World = class()
local species = { Plant, Plant, Plant, Rabbit, Rabbit, Fox }
function World:init() self.entities, self.grid = {}, {} end

function World:nearest(seeker, kind)
  local best, bestDistance = nil, math.huge
  for _, other in ipairs(self.grid[seeker:cell()] or {}) do
    if other.kind == kind and other.alive then
      local distance = seeker:distance(other)
      if distance < bestDistance then best, bestDistance = other, distance end
    end
  end
  return best
end

function World:step()
  local living, grid = {}, {}
  for _, entity in ipairs(self.entities) do
    if entity.alive then living[#living + 1] = entity end
  end
  while #living < 1500 do
    table.insert(living, kit.pick(species)(kit.random(SIZE) - 1, kit.random(SIZE) - 1))
  end
  for _, entity in ipairs(living) do
    local cell = entity:cell()
    grid[cell] = grid[cell] or {}
    table.insert(grid[cell], entity)
  end
  self.entities, self.grid = living, grid
  for _, entity in ipairs(living) do entity:update(self) end
end

local world = World()
for _ = 1, kit.scaled(300) do
  world:step()
  local last = world.entities[#world.entities - 100]
  kit.mix(last.x * SIZE + last.y + last.age)
end
kit.finish()
