-- Traversal with next and pairs.
local h = dofile("helper.lua")

local function keys(t)
  local found = {}
  for key in pairs(t) do found[#found + 1] = key end
  return found
end

h.show("list", table.unpack(keys({ "a", "b", nil, "d" })))
h.show("sparse", table.unpack(keys({ [10] = 1, [200] = 1, [3] = 1, [-4] = 1, [0] = 1 })))
local backwards = {}
for i = 12, 1, -1 do backwards[i] = i end
h.show("filled backwards", table.unpack(keys(backwards)))

local function mixed()
  local t = { 1, 2, 3, [true] = 4, [false] = 5, [1.5] = 6, [print] = 7, [{}] = 8, [("long"):rep(20)] = 9, [-1] = 10 }
  for i = 11, 30 do t["key" .. i] = i end
  return t
end

local function visit(label, action)
  local t, count, sum = mixed(), 0, 0
  for key, value in pairs(t) do
    count, sum = count + 1, sum + value
    action(t, key)
  end
  h.show(label, count, sum, #keys(t))
end
visit("reading", function() end)
visit("updating", function(t, key) t[key] = 0 end)
visit("clearing", function(t, key) t[key] = nil end)
visit("clearing and collecting", function(t, key) t[key] = nil collectgarbage() end)
visit("nested", function(t) assert(#keys(t) == 30) end)

local t, rounds = mixed(), 0
for _ in pairs(t) do
  rounds = rounds + 1
  for key in pairs(t) do t[key] = nil end
end
h.show("cleared ahead", rounds, next(t))

t, rounds = mixed(), 0
while next(t) ~= nil do t[next(t)], rounds = nil, rounds + 1 end
h.show("drained", rounds)

h.runLines [[
  return next({})
  return next({ "a" }, nil)
  return next({ "a" }, 1)
  return next({ "a", "b" }, 1.0)
  return next({ x = 1 }, "y")
  return next({ 1 }, 5)
  return next()
  return pairs({}) == next, select("#", pairs({}))
  return next(setmetatable({}, { __index = { 1 }, __pairs = error }))
  for k in next, { 1 }, "absent" do end
]]
