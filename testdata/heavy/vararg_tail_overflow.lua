-- A tail call gives up its varargs, which decides the line at which the stack overflows.
local source = [[
local helper, again = setmetatable({}, {__index = function(_, k) return k end})
local function wide(n) local %s
  return 1 + again(n)
end
function again(n, ...)
  local deeper = helper[n] + 1
  if n %% 2 == 0 then return wide(deeper) end return 1 + again(deeper)
end
return again]]

for locals = 15, 30 do
  local again = load(source:format(("v"):rep(locals, ", ")), "=case")()
  print(locals, coroutine.resume(coroutine.create(again), 0))
end
