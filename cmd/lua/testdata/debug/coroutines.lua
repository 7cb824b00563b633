local function produce(n, ...)
  for i = 1, n do
    coroutine.yield(i)
  end
  error({reason = "empty"})
end
local take = coroutine.wrap(produce)
print(take(1, "extra"))
print(take())
