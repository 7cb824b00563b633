-- Errors, the auxiliary library's checks, loading and the collector.
local probe, lib = require "probe", dofile "lib/show.lua"
local run, show, try = probe.run, lib.show, lib.try

for _, program in ipairs {
  "checkinteger 1", "checkinteger 2", "checkinteger 3", "checknumber 3", "checkstring 3", "checkstring 2", "optional 9", "optional 1",
  "checkoption 9", "checkoption 1", "checkany 4", "checktype 1 5", "checkstring 4", "touserdata 3; checknumber -1", "needstack 1000000",
  "fail badly", "error", "where 0; where 1; where 2", "fileresult 1 0; fileresult 0 2", "execresult 0; execresult 256; execresult 9",
} do
  try(program, "8", 1.5, {})
end
try("checkoption 1", "red")
local named = setmetatable({}, { __name = "Thing", __tostring = function() return "a thing" end })
try("checknumber 1", named)
try("display 1; display 2; getmetafield 1 __name; getmetafield 1 __none; callmeta 1 __tostring", named, 1e100)

-- A message handler sees the frames in which the error arose.
local function deep() error "deep" end
print(select(2, xpcall(function() run("call 0 0", deep) end, function(e) return debug.getinfo(3, "f").func == deep and e end)))
try("pcall 0 0 1", string.upper, deep)
try("pcall 1 -1 0", table.unpack, { 1, 2, 3 })
try("pcall 0 0 1", error, deep)

local depth = 0
local function recurse()
  depth = depth + 1
  run("call 0 0", recurse)
end
print(select(2, pcall(recurse)):match "C stack overflow", depth)

local function closable(name)
  return setmetatable({}, { __close = function(_, e) show("closing", name, e) end })
end
try("toclose 1; toclose 2; pushinteger 1; return 1", closable "a", closable "b")
try("toclose 1; toclose 2; settop 1; pushstring oops; error", closable "a", closable "b")
try("toclose 1; closeslot 1", closable "a")
try("toclose 1", 5)

local function pieces(...)
  local list = { ... }
  return function() return table.remove(list, 1) end
end
try("load 1 t; settop 2; call 0 1", pieces("return ", "4", "2"))
try("load 1 t", pieces "x =")
try("load 1 b", pieces "x = 1")
try("load 1 t", deep)
try("loadstring 1; loadfile 2", "x x", "no such file")
print(load(run("dump 1; return 1", function() return "dumped" end))())
try("dump 0", print)

try "gc 0 0 0; gc 9 0 0; gc 1 0 0; gc 9 0 0; gc 2 0 0; gc 11 0 0; gc 10 0 0; gc 6 160 0; gc 6 200 0"
run "setwarnf; warning 1 one; warning 0 two"
warn("three", "four")

print(probe.elsewhere "return ('%d'):format(math.floor(2.5)) .. tostring(probe)")
print(probe.elsewhere "run 'fail there'")
print(probe.elsewhere "print(pcall(run, 'call 0 0', error)) return coroutine.wrap(run)('yield 1', 'yielded')")
