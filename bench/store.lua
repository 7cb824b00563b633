-- Allocates over a large live set: a persistent search tree of records behind an LRU cache.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local function node(from, left, right)
  return { key = from.key, rank = from.rank, record = from.record, left = left, right = right }
end

-- insert returns a new treap that shares what it can with the old one.
local function insert(tree, entry)
  if not tree then return entry end
  if entry.key < tree.key then
    local left = insert(tree.left, entry)
    if left.rank > tree.rank then return node(left, left.left, node(tree, left.right, tree.right)) end
    return node(tree, left, tree.right)
  elseif entry.key > tree.key then
    local right = insert(tree.right, entry)
    if right.rank > tree.rank then return node(right, node(tree, tree.left, right.left), right.right) end
    return node(tree, tree.left, right)
  end
  local copy = node(tree, tree.left, tree.right)
  copy.record = entry.record
  return copy
end

local function find(tree, key)
  while tree and tree.key ~= key do
    if key < tree.key then tree = tree.left else tree = tree.right end
  end
  return tree and tree.record
end

local cache, cached, ring = {}, 0, {}
ring.older, ring.newer = ring, ring

local function unlink(entry) entry.older.newer, entry.newer.older = entry.newer, entry.older end

local function touch(entry)
  entry.older, entry.newer = ring.older, ring
  ring.older.newer, ring.older = entry, entry
  return entry.view
end

local function view(tree, key)
  local name = "user:" .. key
  local entry = cache[name]
  if entry then
    unlink(entry)
    return touch(entry)
  end
  if cached == 5000 then
    cache[ring.newer.name] = nil
    unlink(ring.newer)
  else
    cached = cached + 1
  end
  local record = find(tree, key)
  cache[name] = { name = name, view = { version = record and record.history[1] or 0 } }
  return touch(cache[name])
end

local keys = kit.scaled(18000)
local tree, snapshots = nil, {}
for version = 1, keys do
  local key = kit.random(keys * 2)
  local record = { name = "name" .. key, history = { version, key % 10, key % 7 } }
  tree = insert(tree, { key = key, rank = kit.random(1000000), record = record })
  if version % 500 == 0 then snapshots[version / 500 % 20] = tree end
  kit.mix(view(tree, kit.random(kit.random(keys))).version)
end
kit.finish()
