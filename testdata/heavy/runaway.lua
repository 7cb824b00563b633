-- Runaway recursion of each kind ends in an error that can be caught.
local h = dofile("../lang/helper.lua")

local function overflows(label, f, ...)
  local ok, problem = pcall(f, ...)
  h.show(label, ok, problem:find("stack overflow") ~= nil)
end

local function through(event, use)
  local mt = {}
  mt[event] = function() return (use(setmetatable({}, mt))) end
  overflows(event, mt[event])
end
through("__index", function(t) return t.x end)
through("__newindex", function(t) t.x = 1 end)
through("__add", function(t) return t + 1 end)
through("__concat", function(t) return t .. "" end)
through("__len", function(t) return #t end)
through("__eq", function(t) return t == {} end)
through("__lt", function(t) return t < 1 end)
through("__call", function(t) return (t()) end)
through("__tostring", tostring)
through("__pairs", pairs)
through("__close", function(t) local _ <close> = t end)

local function again(label, use)
  local function f() return (use(f)) end
  overflows(label, f)
end
again("gsub", function(f) return ("x"):gsub(".", f) end)
again("sort", function(f) table.sort({ 1, 2 }, f) end)
again("iterator", function(f) for _ in f do end end)
again("pcall", function(f) error(select(2, pcall(f)), 0) end)
again("wrap", function(f) return coroutine.wrap(f)() end)
again("resume", function(f) error(select(2, coroutine.resume(coroutine.create(f))), 0) end)
again("load", function(f) error(select(2, load(f)), 0) end)
again("require", function(f) package.preload.again = f return require("again") end)

local previous
for _ = 1, 1000 do
  local inner = previous
  previous = coroutine.create(function()
    local _ <close> = setmetatable({}, { __close = function() if inner then assert(coroutine.close(inner)) end end })
    coroutine.yield()
  end)
  coroutine.resume(previous)
end
overflows("coroutine.close", function() assert(coroutine.close(previous)) end)

local function failingHandler() error("again") end
h.show("handler", (xpcall(error, failingHandler)))
h.try("pattern", string.match, ("a"):rep(300000), ("a?"):rep(300000))
h.try("rep", string.rep, "ab", math.maxinteger)

for _, nest in ipairs({
  { "return ", "(", "1", ")" }, { "return ", "{", "", "}" }, { "return ", "-  ", "1", "" }, { "return ", "x .. ", "x", "" },
  { "", "do ", "", " end" }, { "", "if x then ", "", " end" }, { "", "return function() ", "", " end" }, { "", "a, ", "a = 1", "" },
}) do
  local function compiles(depth) return load(nest[1] .. nest[2]:rep(depth) .. nest[3] .. nest[4]:rep(depth)) ~= nil end
  h.show("nested " .. nest[2], compiles(50), compiles(100000))
end
