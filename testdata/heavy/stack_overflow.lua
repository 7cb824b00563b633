-- The Lua stack grows to its limit, overflows catchably, and is usable afterwards.
local h = dofile("../lang/helper.lua")

local function sum(n) return n == 0 and 0 or n + sum(n - 1) end
h.show("deep but finite", sum(150000))

local function endless() return 1 + endless() end
local function endlessVarargs(...) return 1 + endlessVarargs(1, 2, 3) end
for _ = 1, 2 do
  h.try("calls", endless)
  h.try("varargs", endlessVarargs)
end
h.show("in a coroutine", coroutine.resume(coroutine.create(endless)))
h.show("the handler has room", xpcall(endless, function() return sum(10) end))
h.show("overflow in the handler", xpcall(endless, endless))
h.show("traceback is abridged", select(2, select(2, xpcall(endlessVarargs, debug.traceback)):gsub("\n", "")))

local opened, closed = 0, 0
local counting = setmetatable({}, { __close = function() closed = closed + 1 end })
local function closing()
  local _ <close> = counting
  opened = opened + 1
  closing()
end
h.show("all are closed", (pcall(closing)), opened > 100000, opened == closed)

local function countDown(n) if n == 0 then return "done" end return countDown(n - 1) end
h.show("tail calls never overflow", countDown(3000000))

h.show("many values", select("#", table.unpack({}, 1, 400000)))
h.try("too many results", table.unpack, {}, 1, 1000000)
h.try("far too many results", table.unpack, {}, math.mininteger, math.maxinteger)
h.try("too many bytes", string.byte, ("x"):rep(1100000), 1, -1)

collectgarbage()
local before = collectgarbage("count")
sum(150000)
for _ = 1, 20 do collectgarbage() end
h.show("the stack is given back", collectgarbage("count") - before < 200)
