-- Sends events with varying arguments through middleware, a queue and listeners.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local unpack = table.unpack or unpack
local function pack(...) return { n = select("#", ...), ... } end

local Emitter = {}
Emitter.__index = Emitter

function Emitter:on(name, listener)
  self.listeners[name] = self.listeners[name] or {}
  table.insert(self.listeners[name], listener)
end

function Emitter:emit(name, ...)
  for _, listener in ipairs(self.listeners[name]) do listener(...) end
end

function Emitter:post(...)
  self.queue[#self.queue + 1] = pack(...)
end

function Emitter:drain()
  local queue = self.queue
  self.queue = {}
  for _, event in ipairs(queue) do self:emit(unpack(event, 1, event.n)) end
end

local function partial(f, first)
  return function(...) return f(first, ...) end
end

local calls, total, logged = 0, 0, 0

local function counted(f)
  local function after(...)
    calls = calls + select("#", ...)
    return ...
  end
  return function(...) return after(f(...)) end
end

local function sum(...)
  local result = 0
  for i = 1, select("#", ...) do result = result + (select(i, ...) or 0) end
  return result
end

local function mapAll(f, first, ...)
  if first ~= nil then return f(first), mapAll(f, ...) end
end

local function bounds(...) return math.min(...), math.max(...) end
local function double(n) return 2 * n end

local function log(level, format, ...)
  if level > 1 then logged = logged + #format:format(...) end
end

local bus = setmetatable({ listeners = {}, queue = {} }, Emitter)
bus:on("move", counted(function(x, y) bus:post("damage", x % 7, nil, y % 5) return x, y end))
bus:on("move", partial(partial(log, 1), "move to %d,%d"))
bus:on("damage", function(...) total = total + sum(...) end)
bus:on("sample", counted(function(...) total = total + sum(bounds(mapAll(double, ...))) end))
bus:on("sample", function(...)
  for i, value in ipairs({ ... }) do total = total + i * value end
end)
bus:on("chat", partial(partial(log, 2), "<%s> %s"))

local words, readings = kit.vocabulary(50), {}
for i = 1, 12 do readings[i] = kit.random(1000) end
for _ = 1, kit.scaled(1600) do
  for i = 1, 60 do
    bus:emit("move", i, total % 100)
    bus:post("sample", unpack(readings, 1, i % #readings + 1))
    if i % 6 == 0 then bus:post("chat", kit.pick(words), kit.pick(words)) end
  end
  bus:drain()
  kit.mix(total + calls + logged)
end
kit.finish()
