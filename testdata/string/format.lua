-- Conversions, literals, and the order in which faults are reported.
local function try(f, ...) print(select(2, pcall(f, ...))) end

print(("%d|%5d|%-5d|%05d|%+d|%.3d|%i|%u"):format(1, 2, 3, -4, 5, 6, "7", 8.0))
print(("%x|%#X|%#o|%x"):format(255, 255, 8, -1))
print(("%f|%.2f|%8.3f|%e|%G|%g|%a"):format(1, 2.675, -math.pi, 12345.678, 1e-10, 2^53, 0.75))
print(("%f|%5.1f|%05g"):format(math.huge, -math.huge, math.huge))
print(("%c%c|%3c|%-3c|100%%"):format(76, 256 + 117, 97, 98))
print(("%s|%s|%s|%s|%s"):format(nil, true, 12, 1e15, "a\0b"):gsub("\0", "0"))
print(("%5s|%-5s|%.2s|%5.1s|%.0s|"):format("ab", "ab", "abc", 123, "x"))
print(#("%99s"):format(("x"):rep(500)), #("%.99s"):format(("x"):rep(500)), #("%.99f"):format(-1e308))
print(("%s|%6s"):format(setmetatable({}, {__tostring = function() return ("%d"):format(42) end}), false))
print((("%s"):format(setmetatable({}, {__name = "Point"})):gsub("0x%x+", "ADDRESS")))
local t = {}
print(("%p|%8p"):format(1, nil), "table: " .. ("%p"):format(t) == tostring(t))

print(("%q"):format('a"\\\n\r\0001\127'))
print(("%q %q %q %q"):format(1, math.mininteger, nil, false))
print(("%q %q %q %q"):format(0.1, -math.huge, 0 / 0, 1.0))
local bytes = {}
for i = 0, 9999 do bytes[#bytes + 1] = string.char(i * 47 % 256) end
bytes = table.concat(bytes)
print(load("return " .. ("%q"):format(bytes))() == bytes)

for _, spec in ipairs{"%", "%y", "%F", "%ld", "%#d", "%100d", "%.100f", "%05s", "%.1c", "%5q", "%1$d", "%" .. ("0"):rep(21) .. "d"} do
  try(string.format, spec, 1)
end
for _, spec in ipairs{"%#d", "%1.2.3f", "%1.2.3a", "%#c", "%q"} do try(string.format, spec, t) end
try(string.format, "%y")
try(string.format, "%d", 1.5)
try(string.format, "%#s", "\0")
try(string.format, "%s", setmetatable({}, {__tostring = function() return {} end}))

-- One argument's __tostring can change how later strings are shown.
local meddler = setmetatable({}, {__tostring = function()
  getmetatable("").__tostring = string.upper
  return "then"
end})
local result = ("%s %s %s"):format("first", meddler, "last")
getmetatable("").__tostring = nil
print(result)
