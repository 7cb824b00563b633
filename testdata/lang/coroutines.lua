-- The life of a coroutine: values in and out, statuses, errors.
local h = dofile("helper.lua")

local create, resume, yield, status, wrap = coroutine.create, coroutine.resume, coroutine.yield, coroutine.status, coroutine.wrap

local co = create(function(...)
  h.show("  started with", ...)
  h.show("  resumed with", yield())
  h.show("  resumed with", yield(nil, 2, nil))
  return "done", nil
end)
h.show("fresh", status(co))
h.show("first", resume(co, 1, nil))
h.show("second", resume(co))
h.show("third", resume(co, "a", "b", "c"))
h.show("after", status(co), resume(co))

local main = coroutine.running()
local outer
outer = create(function()
  h.show("self", status(outer), resume(outer))
  wrap(function()
    h.show("from inside", status(outer), status(main), resume(outer))
    h.show("main", resume(main))
    h.try("close normal", coroutine.close, outer)
  end)()
  h.try("close running", coroutine.close, outer)
  h.show("running", coroutine.running() == outer, select(2, coroutine.running()), coroutine.isyieldable(), coroutine.isyieldable(main))
end)
h.show("outer", resume(outer))
h.show("main", select(2, coroutine.running()), coroutine.isyieldable())

h.runLines [[
  coroutine.yield()
  local co = coroutine.create(function() error({ name = "object" }) end); local ok, e = coroutine.resume(co); return ok, e, coroutine.status(co), coroutine.resume(co)
  return coroutine.resume(coroutine.create(function() local x; return x.y end))
  return coroutine.resume(coroutine.create(error))
  coroutine.wrap(function() error("text") end)()
  coroutine.wrap(function() error(42) end)()
  local f = coroutine.wrap(function() end); f(); f()
  local f; f = coroutine.wrap(function() f() end); f()
  return coroutine.wrap(math.max)(1, 3, 2)
  local f = coroutine.wrap(coroutine.yield); return f(1), f(2, 3)
  local f = coroutine.wrap(pcall); return f(coroutine.yield, 1), f(2)
  local co = coroutine.create(print); return coroutine.close(co), coroutine.status(co), coroutine.resume(co)
  return coroutine.create(1)
  return coroutine.resume({})
  return select("#", coroutine.wrap(function(...) coroutine.yield(...) end)(table.unpack({}, 1, 300)))
]]

local function permutations(list, n)
  if n <= 1 then return yield(table.concat(list)) end
  for i = 1, n do
    list[n], list[i] = list[i], list[n]
    permutations(list, n - 1)
    list[n], list[i] = list[i], list[n]
  end
end
for p in wrap(function() permutations({ "a", "b", "c" }, 3) end) do io.write(p, " ") end
print()

local source = wrap(function() for i = 1, 3 do yield(i) end end)
for _ = 1, 20 do
  local inner = source
  source = wrap(function() for value in inner do yield(value * 2) end end)
end
h.show("pipeline", source(), source(), source(), source())
