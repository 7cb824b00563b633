-- Holds 500,000 coroutines, each suspended two calls deep.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "../lib/kit.lua")

local function wait(total) return total + coroutine.yield(total) end

local function accumulate(total)
  while true do total = wait(total) end
end

local tasks = {}
for i = 1, kit.scaled(500000) do
  tasks[i] = coroutine.create(accumulate)
  coroutine.resume(tasks[i], i)
end
for _, task in ipairs(tasks) do kit.mix(select(2, coroutine.resume(task, 1))) end
kit.finish()
