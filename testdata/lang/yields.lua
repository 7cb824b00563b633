-- Yields from inside pcall, metamethods, iterators and __close, and where they are refused.
local h = dofile("helper.lua")

local yield = coroutine.yield

-- drive resumes f with the given replies in turn, and shows all that it yields.
local function drive(label, f, ...)
  local co, replies = coroutine.create(f), table.pack(...)
  local steps = { h.list(coroutine.resume(co)) }
  while coroutine.status(co) == "suspended" do
    steps[#steps + 1] = h.list(coroutine.resume(co, replies[#steps]))
  end
  print(label .. ": " .. table.concat(steps, " | "))
end

drive("pcall", function() return pcall(function() return yield(1) + yield(2) end) end, 10, 20)
drive("pcall then error", function() return pcall(function() error(yield(1), 0) end) end, "late")
drive("nested pcall", function()
  return pcall(function()
    local ok, problem = pcall(pcall, function() error(yield("inner"), 0) end)
    yield(ok, problem)
    error("outer", 0)
  end)
end, "first")
drive("xpcall", function() return xpcall(function(a) error(a .. yield(), 0) end, string.upper, "x") end, "y")
drive("handler is restored", function()
  return xpcall(function()
    yield(xpcall(function() yield() error("a", 0) end, function(e) return "inner " .. e end))
    error("b", 0)
  end, function(e) return "outer " .. e end)
end)

local mt = {}
for event in ("add sub mul div mod pow idiv band bor bxor shl shr unm bnot len concat eq lt le index newindex call"):gmatch("%a+") do
  mt["__" .. event] = function() return yield(event) end
end
local a, b = setmetatable({}, mt), setmetatable({}, mt)
drive("arithmetic", function() return a + b, a - 1, 2 * a, a / 0.5, a % b, a ^ 2, a // b, -a end, 1, 2, 3, 4, 5, 6, 7, 8)
drive("bitwise", function() return a & 1, 1 | a, a ~ b, a << 1, 1 << a, a >> 1, ~a, #a end, 1, 2, 3, 4, 5, 6, 7, 8)
drive("concat", function() return "x" .. "y" .. a .. "z" .. b .. 1 .. 2 end, "first", "second")
for _, reply in ipairs({ 0, false }) do
  drive("compare", function() return a == b, a ~= b, a < b, a >= b, a > 1, a <= 1.0 end, reply, reply, reply, reply, reply, reply)
  drive("branch", function() if not (a < b) then return "not less" end return "less" end, reply)
end
drive("index", function() return a.x, a[1], a[b], a:method() end, 1, 2, 3, type)
drive("newindex", function() a.x, a[1], a[b] = 1, 2, 3 return rawget(a, "x") end)
drive("globals", load("x = y return z", "=src", "t", a), 1, 2, 3)
drive("call", function() local x = a() return x, a() end, 1, 2)
drive("library function as metamethod", function() return setmetatable({ name = "t" }, { __index = yield }).key end, "value")

drive("iterator", function()
  local sum = 0
  for n in function() return yield("next") end do sum = sum + n end
  return sum
end, 1, 2)
drive("yield as iterator", function() for n in yield, "state", 0 do if n == 2 then return n end end end, 1, 2)
drive("__pairs", function()
  for _, v in pairs(setmetatable({}, { __pairs = function() return next, yield("table?") end })) do return v end
end, { "given" })

local function pausing(name) return h.closer(name, function() yield(name) end) end
drive("close at block end", function() do local x <close> = pausing("x") local y <close> = pausing("y") end return "end" end)
drive("close at return", function() local x <close> = pausing("x") local y <close> = pausing("y") return table.unpack({ 1, 2, 3 }) end)
drive("close at break", function() for _ in next, { 1 }, nil, pausing("loop") do break end return "end" end)
drive("close after an error", function()
  return pcall(function()
    local x <close> = pausing("x")
    local y <close> = h.closer("y", function() yield("y") error("second", 0) end)
    error("first", 0)
  end)
end)

drive("sort", function() table.sort({ 1, 2, 3 }, yield) end)
drive("gsub", function() return pcall(string.gsub, "a", ".", yield) end)
drive("tostring", function() return tostring(setmetatable({}, { __tostring = yield })) end)
drive("table.concat", function() return table.concat(a) end)
drive("ipairs", function() for _ in ipairs(a) do end end)
drive("load", function() return load(yield) end)
drive("isyieldable", function() return ("a"):gsub(".", function() return tostring(coroutine.isyieldable()) end), coroutine.isyieldable() end)
drive("a coroutine inside gsub", function() return ("ab"):gsub(".", coroutine.wrap(function(c) while true do c = yield(c:upper()) end end)) end)
