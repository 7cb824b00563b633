-- Slicing, bytes, case and repetition, with positions at and beyond the ends.
local function try(f, ...) print(select(2, pcall(f, ...))) end

local min, max = math.mininteger, math.maxinteger
local positions = {min, -7, -6, -2, 0, 1, 3, 6, 7, max}
for _, i in ipairs(positions) do
  local row = {}
  for _, j in ipairs(positions) do
    row[#row + 1] = ("perige"):sub(i, j) .. ":" .. select("#", ("perige"):byte(i, j))
  end
  print(table.concat(row, " "), ("perige"):byte(i))
end
print(string.len(12.5), string.sub(12345, "2", 3.0), ("a\0b"):len())
print(string.char(), string.char(72, 105), string.char(0, 255):byte(1, -1))
print(("Az@[`{\xe9 mixed Case, long enough"):upper():byte(1, 7))
print(("Mixed Case, and Long Enough @[`{"):upper(), ("Mixed Case, and Long Enough @[`{"):lower())
print(("").reverse(""), ("abcdefghijklmnopqrs"):reverse())
print(("ab"):rep(3), ("ab"):rep(3, ", "), ("ab"):rep(1, "-"), ("ab"):rep(-1), (""):rep(3, "-"))
print(#("abc"):rep(100000, "--"), #(""):rep(1 << 20))

try(string.rep, "ab", 1 << 30)
try(string.rep, "", max, "x")
try(string.char, 65, 256)
try(string.char, -1)
try(string.sub, "x")
try(string.sub, "x", 1.5)
try(string.upper, {})
try(string.byte, ("x"):rep(2000000), 1, -1)
