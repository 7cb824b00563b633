-- Threads, continuations, hooks and the debug interface.
local probe, lib = require "probe", dofile "lib/show.lua"
local run, show, try = probe.run, lib.show, lib.try

local function drive(program, ...)
  print(program)
  local co = coroutine.create(run)
  show(coroutine.resume(co, program, ...))
  while coroutine.status(co) == "suspended" do
    collectgarbage()
    show(coroutine.resume(co, "again"))
  end
end
local function yieldThenFail() coroutine.yield "out" error("late", 0) end

drive("isyieldable; yield 2", 1, 2)
drive("yieldk 1; yieldk 0; gettop", 1, 2)
drive("callk 1 2; gettop", coroutine.yield, "out")
drive("callk 1 1; gettop", type, "no yield")
drive("callk 0 0", yieldThenFail)
drive("pcallk 0 0 0; gettop", yieldThenFail)
drive("pcallk 1 0 0; pushvalue 1; pcallk 0 0 0; yield 1", error, error, "at once")
try("pcallk 1 0 0", error, "where it cannot yield")
drive("pcallk 0 0 1", string.upper, yieldThenFail)
drive("callk 2 -1; pushstring outer", run, "callk 0 -1; pushstring inner", coroutine.yield)
drive("call 0 0", coroutine.yield)
drive("pcall 0 0 0", coroutine.yield)
drive("toclose 1; pushinteger 1; return 1", setmetatable({}, { __close = function() coroutine.yield "closing" end }))
drive("checkstack 3000; yieldk 0; settop 3000; settop 1")
try "isyieldable; yield 0"

local function body(x) return coroutine.yield(x + 1, x + 2) .. "!" end
try("newthread; rotate 1 1; give 1 2; resume 1 1; status 1; enter 1; leave 2; pushstring in; give 1 1; resume 1 1; enter 1; leave 1", body, 1)
try("newthread; rotate 1 1; give 1 1; resume 1 0; status 1; traceback 1 0; resetthread 1; status 1; enter 1; leave 1", function() error("x", 0) end)
try "newthread; resume 1 0; enter 1; leave 1; pushthread; resume -2 0"
try("newthread; rotate 1 1; give 1 2; enter 1; call 1 1; pushthread; leave 3", string.upper, "elsewhere")
try "setextra 77; newthread; enter 1; getextra; setextra 1; leave 1; getextra"
show(coroutine.wrap(run) "getextra")

-- A thread that is not running must keep what C pushes on it.
local store = run "newthread"
for i = 1, 500 do
  run(("enter 1; needstack 3; createtable 0 0; pushinteger %d; rawseti -2 1; leave 0"):format(i), store)
end
collectgarbage()
local sum = 0
for _, t in ipairs { select(2, run("needstack 600; enter 1; leave 500", store)) } do
  sum = sum + t[1]
end
print(sum)

local up = "up"
local function inspected(a, ...)
  local b = up
  show(run "getstack 1; getinfo Slnut; info; getlocal 1; getlocal -1; getlocal 9; pushstring new; setlocal 2")
  show(run "getstack 0; getinfo Slnutf; info; getstack 50")
  return b
end
print(inspected(1, 2))
try("pushvalue 1; getinfo >fL; pushvalue 1; getinfo >X; pushvalue 1; getparameter 1", inspected)
local one, two = load "local x = 1 return function() return x end" (), load "local y = 2 return function() return y end" ()
try("getupvalue 1 1; getupvalue 1 2; pushinteger 5; setupvalue 1 1; upvalueid 1 1; upvalueid 2 1; rawequal -1 -2", one, two)
run("upvaluejoin 2 1", one, two)
print(two())

local events = {}
function record() events[#events + 1] = event .. "@" .. line end
hook = "getglobal record; call 0 0"
local function traced()
  local x = 1
  return x
end
run "sethook 7 0"
traced()
run "sethook 0 0"
print(table.concat(events, " "))
show(run "sethook 8 1000000; gethook")
show(debug.gethook())
debug.sethook(function() events = "kept" end, "l")
run "renewhook"
events = nil
debug.sethook()
print(events)

hook = "fail stopped"
show(pcall(function() run "sethook 8 1000" while true do end end))
debug.sethook()

hook = "yield"
local co, slices = coroutine.create(function() local n = 0 for i = 1, 1000 do n = n + i end return n end), 0
run("enter 1; sethook 8 100; leave 0", co)
repeat
  slices = slices + 1
  local _, result = coroutine.resume(co)
until result and print(result, slices) == nil

local same = probe.same_os_thread()
for _ = 1, 20 do
  os.execute "true"
  same = same and coroutine.wrap(probe.same_os_thread)()
end
print(same)
