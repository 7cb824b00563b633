-- Tail calls reuse the frame, whatever the callee is.
local h = dofile("helper.lua")

local function depth()
  local level = 1
  while debug.getinfo(level, "") do level = level + 1 end
  return level
end
local base = depth()

local isOdd
local function isEven(n) if n == 0 then return true, depth() - base end return isOdd(n - 1) end
function isOdd(n) if n == 0 then return false, depth() - base end return isEven(n - 1) end
h.show("mutual", isEven(1001))

local function rotate(n, first, ...)
  if n == 0 then return depth() - base, first, ... end
  local a, b = ...
  return rotate(n - 1, a, b, first)
end
h.show("varargs", rotate(100, "a", "b", "c"))

local callable = setmetatable({}, { __call = function(self, n)
  if n == 0 then return depth() - base end
  return self(n - 1)
end })
h.show("__call", callable(100))

local object = { left = 50 }
function object:run()
  self.left = self.left - 1
  if self.left == 0 then return depth() - base end
  return self:run()
end
h.show("method", object:run())

local function notTail(n) if n == 0 then return depth() - base end return (notTail(n - 1)) end
h.show("parentheses prevent it", notTail(10))

local function capture(n, fs)
  if n == 0 then return fs[1](), fs[2](), fs[3]() end
  fs[n] = function() return n end
  return capture(n - 1, fs)
end
h.show("upvalues are closed first", capture(3, {}))

h.runLines [[
  local function f(a, b, c) return a, b, c end; local function g(x, y, z) return f(x) end; return g(1, 2, 3)
  local function f() return select(2, "a", "b", "c") end; local x = f(); return x, f()
  local function f() return pcall(error, "caught") end; return f()
  return coroutine.wrap(function() return coroutine.yield("from a tail call") end)()
  local function f() local i = debug.getinfo(1, "tn"); return i.istailcall, i.name end; local function g() return f() end; return g()
  local function f() error("blames the caller's caller", 2) end; local function g() return f() end; g()
  local function f() return missing() end; f()
  local t = {}; return t:missing()
]]
