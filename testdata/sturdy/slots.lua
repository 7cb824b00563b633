-- Overwriting the hidden slots of Lua and Go frames.
local abuse = dofile("abuse.lua")

local function eachSlot(label, victim)
  abuse.withEveryValue(label, function(make)
    for slot = 1, 7 do
      local rounds = 0
      pcall(victim, function()
        rounds = rounds + 1
        assert(rounds < 6)
        debug.setlocal(2, slot, make())
        if rounds == 1 then abuse.churn() end
        return 1, 2
      end)
    end
  end)
end

eachSlot("integer loop", function(hit) for _ = 1, 3 do hit() end end)
eachSlot("float loop", function(hit) for _ = 1.5, 3 do hit() end end)
eachSlot("pairs", function(hit) for _, _ in pairs{1, 2, a = 1, b = 2} do hit() end end)
eachSlot("ipairs", function(hit) for _, _ in ipairs{1, 2, 3} do hit() end end)
eachSlot("iterator", function(hit) for _ in hit do hit() end end)
eachSlot("list constructor", function(hit) return {1, hit(), 3, hit()} end)
eachSlot("field constructor", function(hit) return {x = hit(), y = hit(), [1.5] = hit(), hit(), nil} end)
eachSlot("concatenation", function(hit) return "a" .. 1 .. setmetatable({}, {__concat = hit}) .. "b" .. hit() end)
eachSlot("call", function(hit) return (string.rep("a", hit())) end)
eachSlot("to-be-closed", function(hit)
  local _ <close> = setmetatable({}, {__close = hit})
  local _ <close> = setmetatable({}, {__close = hit})
  return hit()
end)

local function goFrame(label, victim)
  abuse.withEveryValue(label, function(make)
    local rounds = 0
    victim(function()
      rounds = rounds + 1
      abuse.spoil(2, make)
      abuse.churn()
      return rounds < 4 and "x" or nil
    end)
  end)
end

local function long(text) return text:rep(60 // #text) end
local function proxy(hit) return setmetatable({}, {__index = hit, __newindex = hit, __tostring = hit, __len = function() return 3 end}) end
goFrame("gsub", function(hit) return long("abcdefghijklmno"):gsub("(a)" .. long("z?"), hit) end)
goFrame("gsub with a table", function(hit) return long("abcdefghijklmno"):gsub("a", proxy(hit)) end)
goFrame("sort", function(hit) table.sort({long("a"), {}, long("b")}, hit) end)
goFrame("format", function(hit) return (long(".") .. "%s%s%s"):format(proxy(hit), long("b"), proxy(hit)) end)
goFrame("concat", function(hit) return table.concat(proxy(hit), long(",")) end)
goFrame("unpack", function(hit) return table.unpack(proxy(hit)) end)
goFrame("insert", function(hit) table.insert(proxy(hit), 1, {}) end)
goFrame("move", function(hit) table.move(proxy(hit), 1, 3, 2, {}) end)
goFrame("load", function(hit) return load(hit, long("name"), long("t"), {}) end)
goFrame("xpcall", function(hit) return xpcall(function() hit() error({}) end, hit) end)
goFrame("pcall", function(hit) return pcall(hit) end)
goFrame("os.time", function(hit) return os.time(proxy(function() hit() return 1 end)) end)
goFrame("require", function(hit)
  package.loaded[long("m")], package.preload[long("m")] = nil, hit
  return require(long("m"))
end)

abuse.withEveryValue("stopped coroutines", function(make)
  for _, stop in ipairs{coroutine.yield, error} do
    local co = coroutine.create(function(...)
      local _ <close> = setmetatable({}, {__close = function() end})
      for i = 1, 2 do xpcall(stop, stop, {i, ...}) stop({}) end
    end)
    coroutine.resume(co, 1, 2)
    for level = 0, 2 do
      for slot = -3, 12 do pcall(debug.setlocal, co, level, slot, make()) end
    end
    abuse.churn()
    debug.traceback(co)
    coroutine.resume(co)
    coroutine.close(co)
  end
end)
