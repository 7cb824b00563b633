local function foo(a, b) return a + b end

local function forms(x, y)
  y = x + 1; y = 1 + x; y = x - 127; y = x - 128; y = x - -127; y = x + 129
  y = x * 2; y = 2.5 * x; y = 2 - x; y = x / 2; y = x // 2; y = x % 2; y = x ^ 2
  y = x & 3; y = 3 | x; y = x ~ 3; y = x & 3.0
  y = x << 1; y = 1 << x; y = x >> 1; y = 1 >> x; y = x << 128; y = 1000 << x
  y = x - y; y = x * y; y = x / y; y = x // y; y = x % y; y = x ^ y
  y = x & y; y = x | y; y = x ~ y; y = x << y; y = x >> y
  y = -x; y = ~x; y = #x; y = not x
  return x .. y .. "a" .. 1
end

local function folded()
  return 1 + 2 * 3, 7 // -2, 7 % -2, -7.5 % 2, 2 ^ 10, 1 / 4, 1 << 63, -1 >> 1, 3.0 | 4,
    ~0, 0x7fffffffffffffff + 1, 1e308 * 10, 7.5 // 2, 3 ^ 2, 6 & 3 ~ 1, 0.5 - 2, 0.5 + 1
end

local function notFolded()
  return 1 // 0, 1 % 0, 1 / 0, -0.0, 1.0 - 1, 1.5 | 1, ~0.5, "1" + 1, 1e999 - 1e999
end
