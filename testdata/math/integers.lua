-- Functions that keep integers as integers, and their limits.
local min, max, inf, nan = math.mininteger, math.maxinteger, math.huge, math.abs(0 / 0)

for _, x in ipairs { 0, -3, min, max, 0.0, -0.0, 2.5, -2.5, -0.5, 2^53, 2^63, -2^63, -2^64, inf, -inf, nan, "7", "-7.5", "0x10" } do
  print(x, math.abs(x), math.floor(x), math.ceil(x), math.tointeger(x), math.type(x), math.modf(x))
end

for _, a in ipairs { 7, -7, min, 7.5, -6.0, "7" } do
  print(math.fmod(a, 3), math.fmod(a, -3), math.fmod(a, -1), math.fmod(a, min), math.fmod(a, 0.0), math.fmod(a, inf))
end

print(math.ult(1, -1), math.ult(-1, 1), math.ult(max, min), math.ult(2.0, "3"))
print(math.max(1, 2.5, 2), math.min(1, 1.0), math.max(1.0, 1), math.min(0.0, -0.0), math.max(max, 2^63), math.min(max, 2^63))
print(math.max(nan, 1), math.max(1, nan), math.min(nan, 1), math.min(1, nan), math.max("a", "b"), math.min(true))

local ordered = { __lt = function(a, b) return a.rank < b.rank end }
local low, high = setmetatable({ rank = 1 }, ordered), setmetatable({ rank = 2 }, ordered)
print(math.max(low, high).rank, math.min(high, low).rank)

print(math.tointeger({}), math.tointeger("x"), math.type(nil))
for _, name in ipairs { "abs", "floor", "ceil", "modf", "tointeger", "type", "max", "min", "fmod", "ult" } do
  print(pcall(math[name]))
end
print(pcall(math.fmod, 1, 0))
print(pcall(math.fmod, "x", 1))
print(pcall(math.ult, 1.5, 1))
print(pcall(math.max, 1, "2"))
print(pcall(math.min, 1, nil))
