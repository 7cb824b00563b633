-- A seed gives the reference's sequence.
for _, seed in ipairs { { 0 }, { 42 }, { -1, 7 }, { 2^53 }, { "12" }, { math.mininteger, math.maxinteger } } do
  print(math.randomseed(table.unpack(seed)))
  print(math.random(0), ("%a"):format(math.random()), math.random(1), math.random(6), math.random(1 << 40))
  print(math.random(-5, 5), math.random(3, 3), math.random(math.mininteger, math.maxinteger), math.random(-1, math.maxinteger))
end

-- A call that fails has still used up a number.
math.randomseed(1)
print(pcall(math.random, -1))
print(pcall(math.random, 2, 1))
print(pcall(math.random, 1, 2, 3))
print(pcall(math.random, 1.5))
print(pcall(math.random, nil))
print(math.random(0))
print(pcall(math.randomseed, 0.5))
print(pcall(math.randomseed, nil))

-- The seeds that it chooses itself replay the sequence.
local first, second = math.randomseed()
local drawn = math.random(0)
math.randomseed(first, second)
print(math.random(0) == drawn)
