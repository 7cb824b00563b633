-- Runs short-lived tasks over channels and timers, and walks trees with generators.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local ready, timers, now = {}, {}, 0

local function wake(task) ready[#ready + 1] = task end
local function spawn(body) wake(coroutine.create(body)) end

local function suspendOn(list)
  list[#list + 1] = coroutine.running()
  coroutine.yield()
end

local function sleep(ticks)
  timers[now + ticks] = timers[now + ticks] or {}
  suspendOn(timers[now + ticks])
end

local function run()
  while #ready > 0 or next(timers) do
    local batch = ready
    ready = {}
    for _, task in ipairs(batch) do assert(coroutine.resume(task)) end
    now = now + 1
    for _, task in ipairs(timers[now] or {}) do wake(task) end
    timers[now] = nil
  end
end

local Channel = {}
Channel.__index = Channel

local function channel(capacity)
  return setmetatable({ capacity = capacity, items = {}, senders = {}, receivers = {} }, Channel)
end

function Channel:send(item)
  while #self.items >= self.capacity do suspendOn(self.senders) end
  table.insert(self.items, item)
  if self.receivers[1] then wake(table.remove(self.receivers, 1)) end
end

function Channel:receive()
  while #self.items == 0 do suspendOn(self.receivers) end
  if self.senders[1] then wake(table.remove(self.senders, 1)) end
  return table.remove(self.items, 1)
end

local function tree(depth)
  return depth > 0 and { left = tree(depth - 1), value = kit.random(100), right = tree(depth - 1) } or nil
end

local function walk(node)
  if not node then return end
  walk(node.left)
  coroutine.yield(node.value)
  walk(node.right)
end

local index = tree(6)

local function lookUp(limit)
  local sum = 0
  for value in coroutine.wrap(function() walk(index) end) do
    sum = sum + value
    if sum > limit then break end
  end
  return sum
end

for _ = 1, kit.scaled(160) do
  local requests = channel(4)
  for _ = 1, 5 do
    spawn(function()
      for _ = 1, 60 do
        local request = requests:receive()
        local _, result = pcall(function()
          sleep(request.limit % 3 + 1)
          return lookUp(request.limit)
        end)
        request.reply:send(result)
      end
    end)
  end
  for client = 1, 100 do
    spawn(function()
      local reply = channel(1)
      for _ = 1, 3 do
        sleep(kit.random(5))
        requests:send({ limit = client * 15, reply = reply })
        kit.mix(reply:receive())
      end
    end)
  end
  run()
end
kit.finish()
