local t, sum = {1, 2, x = 3}, 0
for i = 1, #t do sum = sum + t[i] * t.x end
for k in pairs(t) do sum = sum .. k end
return function() return sum, t end

local function count(n, ...)
  if n <= 0 then return select("#", ...), ... end
  return count(n - 1, n, ...)
end
return {count(3, ...)}

local closed = 0
local mt = {__close = function() closed = closed + 1 end}
do local a <close> = setmetatable({}, mt) end
for _ in next, {1}, nil, setmetatable({}, mt) do break end
local b <close> = setmetatable({}, mt)
return closed, ...

local co = coroutine.wrap(function(a)
  local ok, b = pcall(coroutine.yield, function() a = a + 1 end)
  error({a, ok, b})
end)
local bump = co(1)
bump()
return bump, pcall(co, "x")

local a, b, f = 7, 2, 1.5
local r = {a + b, a - b, a * f, a / b, a % b, a // b, a ^ b, -a, ~a, not a, a & b, a | b, a ~ b, a << b, a >> b}
r[1] = {a + 1, a - 300, a * 2.5, a / 3, a % 4, a // 5, a ^ 2, a & 6, a | 7, a ~ 8, a >> 1, 1 << a}
for x = 1.0, 2, 0.5 do r[x] = a < x or a <= b or a > 1 and a >= 2 and a < 3 or a <= 4 or a == 5 or a == "s" end
return r, a == b, nil, nil, true, false

local mt = {}
local function new() return setmetatable({}, mt) end
for _, event in ipairs{"add", "concat", "len", "eq", "lt", "unm", "call", "index", "newindex"} do
  mt["__" .. event] = function(a) return a end
end
local a, b = new(), new()
a.x, a[1], a[b] = a + 1, "x" .. a .. "y" .. 1, #a
return a == b, a <= b, -a, a(1), a.x, a[2], a:method()

local fs, n = {}, 0
while n < 3 do
  local own = {n}
  n = n + 1
  fs[n] = function() own = {own, n} collectgarbage("step") return own end
  if n == 2 then goto continue end
  repeat local inner = fs[n]() until (function() return inner end)()
  ::continue::
end
return fs[1]

local words, text = {}, ("a long line of several words, "):rep(2)
local function keep(word) words[#words + 1] = word:upper() text = nil collectgarbage() end
text:gsub("l%a+", keep)
table.sort(words, function(a, b) words = {} return a > b end)
return keep, string.format("%s", setmetatable({}, {__tostring = function() keep("x") return "y" end}))

local weak = setmetatable({}, {__mode = "kv"})
local function make(i)
  weak[i] = setmetatable({id = i, name = "n" .. i}, {__gc = function(o) weak[o] = o end})
end
for i = 1, 3 do make(i) end
collectgarbage()
return make, next(weak)

local function spoil()
  for i = 1, 12 do debug.setlocal(3, i, i) debug.getlocal(3, i) end
  collectgarbage()
  return debug.traceback(), debug.getinfo(3, "nlL")
end
local function outer() local s = ("z"):rep(50):gsub("^z", spoil) return s end
return xpcall(outer, debug.traceback), xpcall(function() return outer.x.y end, debug.traceback)

local co = coroutine.create(function(...)
  local c <close> = setmetatable({}, {__close = function() G = {} end})
  for k, v in function(_, k) return coroutine.yield(k) end do G = {k, v, ...} end
end)
coroutine.resume(co, ...)
coroutine.resume(co, 1, 2)
return coroutine.close(co), debug.traceback(co)
