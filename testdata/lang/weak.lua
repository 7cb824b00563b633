-- Weak tables and ephemerons, in both collector modes.
local h = dofile("helper.lua")

local function count(t)
  local n = 0
  for _ in pairs(t) do n = n + 1 end
  return n
end

-- apart runs f on a stack of its own, so that no register keeps its garbage alive.
local function apart(f) coroutine.wrap(f)() collectgarbage() end
local function weak(mode) return setmetatable({}, { __mode = mode }) end

for _, mode in ipairs({ "incremental", "generational" }) do
  collectgarbage(mode)
  print(mode)
  local kept = { name = "kept" }

  local values = weak("v")
  apart(function()
    values[1], values[2], values.f, values.co = {}, kept, function() return kept end, coroutine.create(print)
    values.text, values.number, values.builtin, values[{}] = ("long"):rep(20), 1.5, print, true
  end)
  h.show("values", count(values), values[1], values[2], values.f, values.co, #values.text, values.builtin)

  local keys = weak("k")
  apart(function() keys[{}], keys[kept], keys[1], keys[("long"):rep(20)] = 1, {}, {}, {} end)
  h.show("keys", count(keys), keys[kept], keys[1])

  local both = weak("kv")
  apart(function() both[{}], both[kept], both.dead, both.live = kept, {}, {}, kept end)
  h.show("both", count(both), both.live)

  local cycles = weak("k")
  apart(function()
    local a, b, c = {}, {}, {}
    cycles[a], cycles[b], cycles[c] = { a }, c, b
  end)
  h.show("values that refer to their keys", count(cycles))

  local odd, even, head = weak("k"), weak("k"), {}
  apart(function()
    local key = head
    for i = 1, 20 do
      local links = i % 2 == 1 and odd or even
      links[key] = {}
      key = links[key]
    end
  end)
  h.show("chain across two tables", count(odd), count(even))
  apart(function() head = nil end)
  h.show("chain without its head", count(odd), count(even))

  local late = setmetatable({}, {})
  apart(function() late[1] = {} end)
  h.show("strong", count(late))
  apart(function() getmetatable(late).__mode = "v" end)
  h.show("made weak", count(late))
  apart(function() setmetatable(late, nil) late[1] = {} end)
  h.show("made strong", count(late))

  apart(function()
    local dying = setmetatable({}, { __gc = function(self) h.show("in a finalizer", values.dying, keys[self]) end })
    values.dying, keys[dying] = dying, "still a key"
  end)
  collectgarbage()
  h.show("a cycle later", count(keys))
end
