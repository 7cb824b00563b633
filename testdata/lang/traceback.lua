-- How tracebacks name each kind of frame.
local h = dofile("helper.lua")

local function trace(label, f, ...)
  print(label, select(2, coroutine.wrap(xpcall)(f, debug.traceback, ...)))
end

function GlobalFunction() error("stop") end
local library = {}
function library.field() GlobalFunction() end
function library:method() library.field() end
local function upvalue() library:method() end
trace("names", function()
  local function near() upvalue() end
  near()
end)

local function last() error("stop") end
local function middle() return last() end
trace("tail calls", function() middle() end)

local function fail() local nothing; return nothing.x end
local object = setmetatable({}, { __index = fail, __newindex = fail, __add = fail, __lt = fail, __concat = fail, __len = fail, __call = fail, __close = fail })
trace("index", function() return object.x end)
trace("newindex", function() object[1] = 1 end)
trace("add", function() return 1 + object end)
trace("lt", function() return object > 1 end)
trace("concat", function() return object .. "" end)
trace("len", function() return #object end)
trace("call", function() object() end)
trace("close", function() local _ <close> = object end)
trace("iterator", function() for _ in fail do end end)
trace("through the library", function() ("x"):gsub(".", fail) end)
trace("bad argument", function() table.concat({}, {}) end)
trace("loaded", load("local function f() error('stop') end\nf()", "=loaded"))
trace("stripped", load(string.dump(load("local function f() error('stop') end\nf()"), true)))
trace("not a string", error, 42)

local function recurse(n) if n == 0 then error("bottom") end recurse(n - 1) end
for _, n in ipairs({ 19, 20, 40 }) do trace("depth " .. n, recurse, n) end

local co = coroutine.create(function() pcall(function() coroutine.yield() end) fail() end)
print(debug.traceback(co, "fresh"))
coroutine.resume(co)
print(debug.traceback(co, "suspended"))
print(debug.traceback(co, "from level 2", 2))
coroutine.resume(co)
print(debug.traceback(co, "dead"))
h.show("other messages pass through", debug.traceback({ name = "object" }))
print(debug.traceback("main"))
