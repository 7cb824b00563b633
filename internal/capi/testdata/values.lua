-- The stack, conversions, operators and strings.
local probe, lib = require "probe", dofile "lib/show.lua"
local run, show, try = probe.run, lib.show, lib.try

for _, program in ipairs {
  "gettop", "settop 6", "settop -3", "pushvalue 2", "copy 1 -1", "rotate 1 1", "rotate 2 -1", "rotate 1 2", "rotate 1 -3",
  "rotate 4 0", "absindex -1; absindex R", "type 5; type U1; type R", "checkstack 1000000; checkstack 5000",
  "rawequal 9 9; compare 9 9 0", "concat 4", "concat 0", "concat 1",
} do
  try(program, 1, 2, 3, 4)
end

for _, v in ipairs { false, true, 7, math.mininteger, -0.0, 3.0, 1.5, 2 ^ 63, "0x10", " 1e1 ", "1.5", "x", {}, print, show } do
  try("type 1; isnumber 1; isstring 1; isinteger 1; iscfunction 1; isuserdata 1; toboolean 1; tointeger 1; tonumber 1; tostring 1", v)
end
try "stringtonumber 0x1p4; stringtonumber 12; stringtonumber 1x; format"

for op = 0, 13 do
  try("arith " .. op, 7, "2")
end
try("arith 0", {}, 1)
local yes = { __eq = function() return 1 end, __lt = function() return 1 end, __len = function() return "9" end }
local a, b, long = setmetatable({}, yes), setmetatable({}, yes), ("x"):rep(50)
for _, pair in ipairs { { 1, 1.0 }, { 1, 2 }, { 2.5, 1.5 }, { 0 / 0, 0 / 0 }, { math.maxinteger, 2 ^ 63 }, { "a", "b" },
  { long, probe.copy(long) }, { a, b }, { {}, {} } } do
  io.write(tostring(select(3, run("rawequal 1 2", pair[1], pair[2]))), " ")
  show(pcall(run, "compare 1 2 0; compare 1 2 1; return 2", pair[1], pair[2]))
end
try("len 1; rawlen 1; length 1; len 2; rawlen 2", a, "four")

-- C and Go must agree on every string, whichever has made it first.
local text = ("\0\255abcdefghi"):rep(4000)
for length = 0, 300 do
  assert(probe.copy(text:sub(1, length)) == text:sub(1, length))
  assert(rawequal(probe.join(1, length * 1001), length * 1001 .. ",<>!"))
end
for length = 301, #text, 97 do
  assert(({ [text:sub(1, length)] = true })[probe.copy(text:sub(1, length))])
end
for length = 0, 45 do
  assert(run("gsub; return 1", ("a"):rep(length), "a", "\200") == ("\200"):rep(length))
end

show(probe.join(2, "a", 1, 2.5))
print(probe.join(3000, "abc", long) == ("abc," .. long .. ",<>!"):rep(3000))
print(probe.stays(function() for _ = 1, 3 do string.rep("x", 1e5) collectgarbage() end end))
print(probe.promised(50000, collectgarbage), probe.allocates())
print(probe.placeholder, run "pushrun" == run, run("tocfunction 1; return 1", print) == print)
try("callcfunction", "a", 3, string.rep)

local counter = run("pushcclosure 2", "pushvalue U2; pushinteger 1; arith 0; copy -1 U2; type U3", 0)
counter()
show(counter())
local keeper = run("pushcclosure 2", "pushvalue U2; copy 1 U2; return 1", { 0 })
for i = 1, 2000 do
  assert(keeper { i }[1] == i - 1)
end
