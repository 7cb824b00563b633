-- Strings take part in arithmetic through their metatable.
local function try(f, ...) print(select(2, pcall(f, ...))) end

print("10" + 5, "10" - 0.5, "3" * "0x10", "7" / "2", "7" // "2", "-7" % "3", "2" ^ "3", -" 1e1 ")
try(function() return "a" + 1 end)
try(function() return {} * "1" end)
try(function() return "1\0" - 1 end)
try(function() return -"x" end)
try(function() return "1" // 0 end)
try(function() return "1" % "0" end)

local other = setmetatable({}, {__div = function(a, b) return type(a) .. "/" .. type(b) end})
print("x" / other, other / "x", "1" / other)
print(getmetatable("").__index == string, getmetatable("").__add("1", 2, 3))
try(getmetatable("").__add, "x")
try(getmetatable("").__add, "4")
