-- Swapping metatables and editing the registry.
local abuse = dofile("abuse.lua")
local pcall, next, setmetatable, getmetatable = pcall, next, debug.setmetatable, debug.getmetatable
local fileMeta, registry = getmetatable(io.stdout), debug.getregistry()

local function useFile(v)
  for _, method in next, fileMeta.__index do pcall(method, v, "n") end
  pcall(fileMeta.__tostring, v)
  pcall(fileMeta.__gc, v)
  pcall(io.type, v)
end

abuse.withEveryValue("posing as a file", function(make)
  local v = make()
  local old = getmetatable(v)
  if v ~= io.stdout then
    setmetatable(v, fileMeta)
    useFile(v)
    setmetatable(v, old)
  end
end)

local events = {}
for event in ("index newindex call add unm band concat len eq lt le close gc mode name tostring pairs metatable"):gmatch("%a+") do
  events[#events + 1] = "__" .. event
end

local uses = {
  function(v) return v.x, v[1], v:m() end,
  function(v) v.x = 1 end,
  function(v) return v + v, -v, v & 1.5 end,
  function(v) return v .. v .. 1, #v end,
  function(v) return v == io.stderr, v < v, v >= 1 end,
  function(v) local _ <close> = v end,
  function(v) for _ in pairs(v) do break end end,
  tostring, table.unpack, ipairs,
}

abuse.withEveryValue("any value as any metamethod", function(make)
  for _, v in next, {1, "s", false, print, {}, io.tmpfile(), (coroutine.running())} do
    local old, meta = getmetatable(v), {}
    for i = 1, #events do meta[events[i]] = make() end
    setmetatable(v, meta)
    abuse.churn()
    for i = 1, #uses do pcall(uses[i], v) end
    pcall(v)
    setmetatable(v, old)
  end
end)

abuse.withEveryValue("changing weakness during a cycle", function(make)
  collectgarbage("incremental", 100, 4, 1)
  local meta = {}
  local t = setmetatable({}, meta)
  for i = 1, 40 do
    meta.__mode = ({"k", "v", "kv"})[i % 4]
    t[i], t[{}] = make(), make()
    collectgarbage("step")
    for k, v in next, t do local _ = tostring(k) .. tostring(v) end
  end
  collectgarbage("generational")
end)

local function useRegistry()
  pcall(require, "string")
  pcall(require, "absent")
  pcall(io.write, "")
  pcall(io.lines)
  pcall(io.input)
  pcall(io.output)
  pcall(load("return x"))
  useFile(select(2, pcall(io.tmpfile)))
  pcall(debug.sethook, function() end, "l")
  pcall(debug.gethook)
  pcall(debug.sethook)
  pcall(debug.traceback)
  pcall(string.rep)
end

useRegistry()
local saved = {}
for key, v in next, registry do saved[key] = v end
local function restore() for key, v in next, saved do registry[key] = v end end

abuse.withEveryValue("each entry of the registry", function(make)
  for key in next, saved do
    registry[key] = make()
    abuse.churn()
    useRegistry()
    restore()
  end
end)

abuse.withEveryValue("a weak registry with metamethods", function(make)
  setmetatable(registry, {__mode = "kv", __index = make, __newindex = abuse.churn})
  for key in next, saved do registry[key] = make() end
  abuse.churn()
  useRegistry()
  setmetatable(registry, nil)
  restore()
end)
