local object, i

function object.nested:method(a, ...)
  local p, q, r = ...
  local s, t = (...)
  self:other(a, ...)
  print "text"
  print { 1, 2; x = 1, [p] = q, f() }
  object[i], i, object.x, object = f()
  p[q], q, p = 1, 2
  value, _ENV = 1, 2, f()
  return f(...)
end

local function results(a)
  if a then return end
  if a then return a end
  if a then return (f()) end
  return a, f()
end
