-- Renders spheres over a chequered floor, with vectors that overload the operators.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local Vector = {}
Vector.__index = Vector

local function vector(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end
function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y, a.z + b.z) end
function Vector.__sub(a, b) return vector(a.x - b.x, a.y - b.y, a.z - b.z) end
function Vector.__mul(a, k) return vector(a.x * k, a.y * k, a.z * k) end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end
function Vector:unit() return self * (1 / math.sqrt(self:dot(self))) end

local Sphere = {}
Sphere.__index = Sphere
function Sphere:normal(point) return (point - self.centre):unit() end
function Sphere:colourAt() return self.colour end
function Sphere:hit(origin, direction)
  local toCentre = self.centre - origin
  local along = toCentre:dot(direction)
  local square = self.radius ^ 2 - toCentre:dot(toCentre) + along * along
  return square > 0 and along - math.sqrt(square)
end

local ground = { shine = 0.2, up = vector(0.0, 1.0, 0.0) }
local dark, pale = vector(0.1, 0.1, 0.1), vector(0.9, 0.9, 0.9)
function ground:normal() return self.up end
function ground:colourAt(point) return (math.floor(point.x) + math.floor(point.z)) % 2 == 0 and dark or pale end
function ground:hit(origin, direction) return direction.y < 0 and -origin.y / direction.y end

local scene = { ground }
for i = 1, 6 do
  scene[#scene + 1] = setmetatable({
    centre = vector(i * 1.1 - 3.8, 0.7 + i % 2 * 0.6, 5.0 + i % 3), radius = 0.7,
    colour = vector(i / 6, 0.5, 1 - i / 6), shine = 0.5,
  }, Sphere)
end
local light, sky, eye = vector(-0.5, 1.0, -0.6):unit(), vector(0.4, 0.6, 0.9), vector(0.0, 1.5, 0.0)

local function closest(origin, direction)
  local best, bestDistance = nil, math.huge
  for _, shape in ipairs(scene) do
    local distance = shape:hit(origin, direction)
    if distance and distance > 1e-6 and distance < bestDistance then best, bestDistance = shape, distance end
  end
  return best, bestDistance
end

local function trace(origin, direction, bounces)
  local shape, distance = closest(origin, direction)
  if not shape then return sky end
  local point = origin + direction * distance
  local normal = shape:normal(point)
  local diffuse = closest(point, light) and 0.0 or math.max(0.0, normal:dot(light))
  local colour = shape:colourAt(point) * (0.15 + diffuse)
  if bounces == 0 then return colour end
  local reflected = direction - normal * (2 * direction:dot(normal))
  return colour + trace(point, reflected, bounces - 1) * shape.shine
end

local width, height = 160, kit.scaled(200)
for row = 1, height do
  local brightness = 0
  for column = 1, width do
    local colour = trace(eye, vector(column / width - 0.5, 0.4 - row / height * 0.8, 0.8):unit(), 3)
    brightness = brightness + math.floor(255 * math.min(1.0, colour:dot(pale) / 3) ^ 0.45)
  end
  kit.mix(brightness)
end
kit.finish()
