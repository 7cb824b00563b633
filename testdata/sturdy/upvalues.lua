-- Replacing the upvalues of library closures, and joining those of Lua functions.
local abuse = dofile("abuse.lua")

local function replaceUpvalues(f, make)
  for i = 1, 8 do debug.setupvalue(f, i, make()) end
  abuse.churn()
end

local function closure(label, new)
  abuse.withEveryValue(label, function(make)
    for slot = 1, 5 do
      local f = new()
      pcall(f)
      debug.setupvalue(f, slot, make())
      abuse.churn()
      pcall(f)
      pcall(f)
    end
  end)
end

closure("gmatch", function() return ("word "):rep(20):gmatch(("x?"):rep(30) .. "(%a+)()") end)
closure("wrap", function() return coroutine.wrap(function() coroutine.yield() end) end)
closure("io.lines", function() return (io.lines("abuse.lua", 1, "l")) end)
closure("file:lines", function() return io.open("abuse.lua"):lines("L") end)

abuse.withEveryValue("wrap while it runs", function(make)
  local f
  f = coroutine.wrap(function()
    replaceUpvalues(f, make)
    coroutine.yield(table.unpack({}, 1, 500))
  end)
  f()
  f()
end)

abuse.withEveryValue("joined with a dead coroutine's", function(make)
  local other
  local function get() return other end
  coroutine.wrap(function()
    local mine = make()
    debug.upvaluejoin(get, 1, function() return mine end, 1)
    coroutine.yield()
  end)()
  abuse.churn()
  replaceUpvalues(get, make)
  return tostring(get())
end)

abuse.withEveryValue("every library function", function(make)
  local functions = table.move(package.searchers, 1, #package.searchers, 1, {})
  for _, library in pairs(package.loaded) do
    for _, f in pairs(library) do functions[#functions + 1] = type(f) == "function" and f or nil end
  end
  for _, f in ipairs(functions) do
    for i = 1, debug.getinfo(f, "u").nups do debug.setupvalue(f, i, make()) end
  end
  abuse.churn()
  pcall(math.random)
  pcall(math.randomseed, 1)
  pcall(require, "absent")
  for _, searcher in ipairs(package.searchers) do pcall(searcher, "absent.part") end
end)
