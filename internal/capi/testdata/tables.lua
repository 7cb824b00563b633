-- Tables, metatables and userdata.
local probe, lib = require "probe", dofile "lib/show.lua"
local run, show, try = probe.run, lib.show, lib.try

local base = setmetatable({}, { __index = function(_, k) return "made " .. k end })
local object = setmetatable({ 10, x = 1 }, { __index = base, __newindex = function(_, k, v) show("set", k, v) end })
try("getfield 1 x; getfield 1 y; geti 1 1; geti 1 2; rawgeti 1 2", object)
try("pushinteger 5; setfield 1 x; pushinteger 6; setfield 1 y; pushinteger 7; seti 1 2; getfield 1 x", object)
try("getfield 1 len; getfield 2 x", "text", 1)
try("rawset 1", {}, nil, 1)
try("settable 1", {}, 0 / 0, 1)
try("next 1", {}, "missing")
try("pushinteger 3; rawsetp 1; rawgetp 1", {})
try("getmetatable 1; getmetatable 2; getmetatable 3", object, 1, "")
try("pushinteger 4; setglobal answer; getglobal answer")

-- A metatable's cache of absences must notice a store from C.
local meta = { __len = false, __newindex = false }
meta.__len, meta.__newindex = nil, nil
local list = run("setmetatable 1", {}, meta)
print(#list, list.x)
run("setfield 1 __len", meta, function() return 3 end)
run("setfield 1 __index", meta, { x = "inherited" })
print(#list, list.x, select(2, run("getfield 1 x", list)))

-- The same stores from C and from Lua must give the same table.
math.randomseed(42)
local keys = { true, false, 1.5, 2 ^ 53, -1, 1 << 40, ("long"):rep(20), print, {}, {}, "__index" }
for i = 1, 20 do
  keys[#keys + 1], keys[#keys + 2] = i, "key" .. i
end
for round = 1, 60 do
  local shape = ("createtable %d %d"):format(round % 5, round % 7)
  local fromC, fromLua = run(shape), run(shape)
  for step = 1, 80 do
    local key, value = keys[math.random(#keys)], step % 4 ~= 0 and { step } or nil
    run(step % 2 == 0 and "rawset 1" or "settable 1", fromC, key, value)
    fromLua[key] = value
    assert(run("rawlen 1; return 1", fromC) == #fromLua)
  end
  for _, key in ipairs(keys) do
    assert(fromC[key] == fromLua[key] and select(2, run("rawget 1", fromLua, key)) == fromC[key])
  end
  local key
  repeat
    local _, fromNext = run("next 1", fromC, key)
    key = next(fromC, key)
  until key == nil or assert(fromNext == key) == nil
end

-- Native code must notice what C changes.
local settings = { step = 1 }
local function total()
  local sum = 0
  for i = 1, 20000 do
    sum = sum + settings.step + (settings.bonus or 0)
    if i == 10000 then run("pushinteger 2; setfield 1 step", settings) end
    if i == 15000 then run("setmetatable 1", settings, { __index = { bonus = 10 } }) end
    if i == 18000 then run("pushinteger 100; setfield 1 bonus", settings) end
  end
  return sum
end
print(total())

-- Old objects must keep the young ones that C stores in them.
local old, holder = {}, run "newuserdata 8 2"
for _, mode in ipairs { "incremental", "generational" } do
  collectgarbage(mode)
  for i = 1, 3000 do
    run(("createtable 0 1; pushinteger %d; setfield -2 n; pushvalue -1; rawseti 1 %d; setiuservalue 2 2"):format(i, i % 50), old, holder)
    assert(debug.getuservalue(holder, 2).n == i and (i < 50 or old[(i + 1) % 50].n == i - 49))
  end
end

try("getiuservalue 1 1; getiuservalue 1 3; pushnil; setiuservalue 1 3; rawlen 1", holder)
try "newuserdata 100000 300; rawlen 1; getiuservalue 1 300"
try "newuserdata -1 0"
try "newmetatable Point; newmetatable Point; getfield 1 __name"
local point = run "newuserdata 16 0; getfield R Point; settop 2; setmetatable 1"
try("checkudata 1 Point", point)
try("checkudata 1 Point", holder)
try("checkudata 1 Point", io.stdout)
try("checkudata 1 Other", point)
print(run("touserdata 1; topointer 1; rawequal 2 3; return 1", point))
run("newuserdata 1 0; pushvalue 1; setmetatable 2; settop 0", { __gc = function() print "finalized" end })
collectgarbage()

local refs = {}
try("pushstring a; ref 1; pushstring b; ref 1; pushnil; ref 1; unref 1 4; unref 1 -1; pushstring c; ref 1; rawgeti 1 4", refs)
try("getsubtable 1 x; getsubtable 1 x; rawequal 2 4", {})
