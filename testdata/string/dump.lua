-- Dumped functions load again, with fresh upvalues.
local function try(f, ...) print(select(2, pcall(f, ...))) end

local offset = 10
local function add(a) return a + offset end

for _, strip in ipairs{false, true} do
  local copy = load(string.dump(add, strip), "copy", "b")
  print(debug.getupvalue(copy, 1) == "offset")
  debug.setupvalue(copy, 1, 5)
  print(copy(1), add(1))
end
print(#string.dump(add, true) < #string.dump(add), string.dump(add):byte(1, 5))
try(string.dump, print)
try(string.dump, "add")
