-- Runs lazy iterator pipelines, parser combinators and memoised functions, all made of closures.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local function range(n)
  local i = 0
  return function()
    i = i + 1
    if i <= n then return i end
  end
end

local function map(f, source)
  return function()
    local value = source()
    return value and f(value)
  end
end

local function filter(keep, source)
  return function()
    for value in source do
      if keep(value) then return value end
    end
  end
end

local function flatMap(expand, source)
  local inner = function() end
  return function()
    while inner do
      local value = inner()
      if value then return value end
      local outer = source()
      inner = outer and expand(outer)
    end
  end
end

local function reduce(f, result, source)
  for value in source do result = f(result, value) end
  return result
end

local function compose(f, g) return function(x) return f(g(x)) end end
local function adder(n) return function(x) return x + n end end

local function memoise(f)
  local known = {}
  local function cached(n)
    known[n] = known[n] or f(cached, n)
    return known[n]
  end
  return cached
end

-- A parser takes text and a position, and returns a value and the next position.
local function charIn(low, high)
  low, high = low:byte(), (high or low):byte()
  return function(text, pos)
    local c = text:byte(pos)
    if c and c >= low and c <= high then return c, pos + 1 end
  end
end

local function unit(value) return function(_, pos) return value, pos end end

local function bind(parser, continue)
  return function(text, pos)
    local value, after = parser(text, pos)
    if after then return continue(value)(text, after) end
  end
end

local function either(first, second)
  return function(text, pos)
    local value, after = first(text, pos)
    if after then return value, after end
    return second(text, pos)
  end
end

local function chain(operand, separator, combine)
  local function rest(left)
    return either(bind(separator, function()
      return bind(operand, function(right) return rest(combine(left, right) % 65521) end)
    end), unit(left))
  end
  return bind(operand, rest)
end

local sum
local digit = bind(charIn("0", "9"), function(c) return unit(c - 48) end)
local number = chain(digit, unit(0), function(a, b) return a * 10 + b end)
local close = charIn(")")
local group = bind(charIn("("), function()
  return bind(sum, function(value) return bind(close, function() return unit(value) end) end)
end)
local product = chain(either(number, group), charIn("*"), function(a, b) return a * b end)
sum = chain(product, charIn("+"), function(a, b) return a + b end)

for round = 1, kit.scaled(250) do
  local products = flatMap(function(n) return map(compose(adder(n), adder(round)), range(n % 9)) end, range(500))
  kit.mix(reduce(function(a, b) return a + b end, 0, filter(function(n) return n % 3 ~= 0 end, products)))
  local steps = memoise(function(self, n)
    return n == 1 and 0 or 1 + self(n % 2 == 0 and math.floor(n / 2) or 3 * n + 1)
  end)
  kit.mix(reduce(math.max, 0, map(compose(steps, adder(round % 250)), range(100))))
  kit.mix((sum((round .. "*(17+4*(365+" .. round .. "))+"):rep(20) .. "1", 1)))
end
kit.finish()
