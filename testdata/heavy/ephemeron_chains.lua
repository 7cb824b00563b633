-- Long chains through weak-keyed tables live and die with their heads.
local h = dofile("../lang/helper.lua")

local function count(tables)
  local n = 0
  for _, t in ipairs(tables) do
    for _ in pairs(t) do n = n + 1 end
  end
  return n
end

local function chain(tables, length)
  local keys = {}
  for i = 1, length + 1 do keys[i] = {} end
  for i = length, 2, -1 do -- shuffled, so that the order of allocation is no help
    local j = i * 7919 % 104729 % i + 1
    keys[i], keys[j] = keys[j], keys[i]
  end
  for i = 1, length do tables[i % #tables + 1][keys[i]] = { keys[i + 1] } end
  return keys[1]
end

for _, mode in ipairs({ "incremental", "generational" }) do
  collectgarbage(mode)
  for _, width in ipairs({ 1, 50 }) do
    local tables = {}
    for i = 1, width do tables[i] = setmetatable({}, { __mode = "k" }) end
    local root = { coroutine.wrap(chain)(tables, 8000) }
    collectgarbage()
    local alive = count(tables)
    root[1] = nil
    collectgarbage()
    h.show(mode .. " over " .. width, alive, count(tables))
  end
end
