-- To-be-closed variables on every way out of a block.
local h = dofile("helper.lua")

local closer = h.closer
local function raise(value) return function() error(value, 0) end end

h.try("end of block", function()
  do
    local a <close> = closer("a")
    local skipped <close> = false
    local b <close> = closer("b")
  end
  return "after"
end)
h.try("break and goto", function()
  for i = 1, 3 do
    local each <close> = closer("round " .. i)
    if i == 1 then goto continue end
    do local inner <close> = closer("inner") break end
    ::continue::
  end
end)
h.try("repeat closes after the condition", function()
  repeat local a <close> = closer("a") until h.show("  condition", a) or true
end)
h.try("results survive", function(...)
  local x = "kept"
  local a <close> = closer("a", function() x = "changed" return 1, 2, 3, 4, 5, 6 end)
  return x, ...
end, 1, nil, 3, nil)
h.try("no tail call", function()
  local a <close> = closer("a")
  return (function() print("  callee first") return 1, 2 end)()
end)
h.try("error in the body", function()
  local a <close> = closer("a")
  local b <close> = closer("b")
  error({ name = "problem" })
end)
h.try("errors replace each other", function()
  local a <close> = closer("a")
  local b <close> = closer("b", raise("from b"))
  local c <close> = closer("c", raise("from c"))
  error("from body", 0)
end)
h.try("error while returning", function()
  local a <close> = closer("a")
  local b <close> = closer("b", raise(42))
  return "lost"
end)
h.show("handler sees each error", xpcall(function()
  local a <close> = closer("a")
  local b <close> = closer("b", raise("second"))
  error("first", 0)
end, function(problem) return "handled " .. problem end))
h.try("closing inside a close", function()
  local a <close> = closer("a", function() local b <close> = closer("b") error("inner", 0) end)
end)

local function upTo(n, name)
  return function(_, i) if i < n then return i + 1 end end, nil, 0, closer(name)
end
h.try("for ends", function() for _ in upTo(2, "loop") do end end)
h.try("for breaks", function() for _ in upTo(2, "loop") do break end print("  after") end)
h.try("for returns", function() for i in upTo(2, "outer") do for j in upTo(2, "inner") do return tostring(i + j) end end end)
h.try("for fails", function() for _ in upTo(2, "loop") do error("stop", 0) end end)

h.runLines [[
  local x <close> = 1
  local x <close> = {}
  for _ in next, {}, nil, "text" do end
  local mt = { __close = print }; local x <close> = setmetatable({}, mt); mt.__close = nil
  local x <close> = setmetatable({}, { __close = 5 })
  local n; do local x <close> = setmetatable({}, { __close = function(...) n = select("#", ...) end }) end; return n
]]

local function suspended(action)
  local co = coroutine.create(function()
    local a <close> = closer("a")
    pcall(function() local b <close> = closer("b", action) coroutine.yield() end)
  end)
  coroutine.resume(co)
  return co
end
h.show("coroutine.close", coroutine.close(suspended()))
h.show("coroutine.close with an error", coroutine.close(suspended(raise("from b"))))
h.show("coroutine.close cannot yield", coroutine.close(suspended(coroutine.yield)))

local function failing() local a <close> = closer("a") error("died", 0) end
local co = coroutine.create(failing)
h.show("resume leaves it open", coroutine.resume(co))
h.show("close after an error", coroutine.close(co))
h.show("close again", coroutine.close(co))
h.try("wrap closes at once", coroutine.wrap(failing))

local last <close> = closer("main chunk")
