-- Control of the collector, and stores into old objects while it is at work.
local h = dofile("helper.lua")

h.runLines [[
  return collectgarbage("incremental"), collectgarbage("incremental"), collectgarbage("generational"), collectgarbage("generational")
  return collectgarbage("isrunning"), collectgarbage("stop"), collectgarbage("isrunning"), collectgarbage("restart"), collectgarbage("isrunning")
  return collectgarbage(), collectgarbage("collect"), math.type(collectgarbage("count"))
  collectgarbage("incremental"); return collectgarbage("setpause", 160), collectgarbage("setpause", 200)
  return collectgarbage("setstepmul", 400), collectgarbage("setstepmul", 100)
  return type(collectgarbage("step")), collectgarbage("step", 100000)
  collectgarbage("everything")
]]

local function kilobytes() collectgarbage() return collectgarbage("count") end

-- Each place is a setter and a getter for one kind of reference.
local function places()
  local fields, list, keyed, dressed, upvalue = {}, { false }, {}, {}, nil
  local slot = coroutine.wrap(function(held)
    while true do held = coroutine.yield(held) or held end
  end)
  local function closed() local v return function(x) v = x end, function() return v end end
  local function getUpvalue() return upvalue end
  return {
    { function(x) fields.x = x end, function() return fields.x end },
    { function(x) list[1] = x end, function() return list[1] end },
    { function(x) rawset(list, 2, x) end, function() return list[2] end },
    { function(x) keyed[next(keyed) or 1] = nil keyed[x] = true end, function() return (next(keyed)) end },
    { function(x) setmetatable(dressed, x) end, function() return getmetatable(dressed) end },
    { function(x) debug.setupvalue(getUpvalue, 1, x) end, getUpvalue },
    { slot, slot },
    { closed() },
  }
end

for _, mode in ipairs({ { "incremental", 100, 100, 8 }, { "generational", 5, 50 } }) do
  collectgarbage(table.unpack(mode))
  local all, intact = places(), 0
  collectgarbage()
  for round = 1, 25 do
    for _, place in ipairs(all) do place[1]({ { "round " .. round } }) end
    for _ = 0, round % 4 do collectgarbage("step") end
    for _, place in ipairs(all) do
      if place[2]()[1][1] == "round " .. round then intact = intact + 1 end
    end
  end
  h.show(mode[1] .. " keeps new objects", intact)

  local before = kilobytes()
  local big = { ("x"):rep(300000) }
  local during = kilobytes()
  big[1] = nil
  h.show("count follows a large string", during - before > 250, kilobytes() - before < 50)

  local finalized = false
  coroutine.wrap(function() setmetatable({}, { __gc = function() finalized = true end }) end)()
  repeat local _ = {} until finalized
  print("allocation alone drives it")
end

local tree = {}
for round = 1, 12 do
  collectgarbage(round % 2 == 0 and "incremental" or "generational")
  tree = { tree, tostring(round) }
  collectgarbage("step")
end
local labels = {}
while tree[1] do labels[#labels + 1], tree = tree[2], tree[1] end
h.show("switching modes", table.concat(labels, " "))
