-- Dates, in ways that hold in any time zone.
local conversions = "a A b B c C d D e F g G h H I j m M p r R S T u U V w W x X y Y z % Ec EC Ex EX Ey EY Od Oe OH OI Om OM OS Ou OU OV Ow OW Oy"
local format = "!" .. conversions:gsub("%S+", "%%%0")
for _, time in ipairs { 0, -1, 951782400, 1609502400, 1735603199, -62167219200, -1e11, 1 << 40, 67768036191676799 } do
  print(os.date(format, time))
end

local function show(t) print(t.year, t.month, t.day, t.hour, t.min, t.sec, t.yday, t.wday) end
show(os.date("!*t", 86399))
print(os.date("!*t", 0).isdst, os.date("!%Z|%n%t|\0|*t", 0):byte(1, -1))
print(os.date("!"), os.date("", 0), os.date("*tx", 0), type(os.date("*t\0x")), os.date(nil, 0) == os.date("%c", 0))
for _, bad in ipairs { "%", "%E", "%Ed", "%Oc and more", "%5d", "%s", "%\0d" } do print(pcall(os.date, bad)) end
print(pcall(os.date, "%c", 1 << 60))
print(pcall(os.date, "%c", 0.5))

local fields = { year = 2023, month = 14, day = "31", min = -30.0, sec = 3600 }
local time = os.time(fields)
show(fields)
print(os.time(fields) == time, os.time(os.date("*t", time)) == time, math.type(os.time()))
print(os.difftime(time + 90, time), os.difftime(math.maxinteger, math.mininteger), os.difftime(-1, 1 << 53))

print(pcall(os.time, { year = 2000, month = 1 }))
print(pcall(os.time, {}))
print(pcall(os.time, { year = 2000, month = 1.5, day = 1 }))
print(pcall(os.time, { year = 2000, month = 1, day = 1, hour = false }))
print(pcall(os.time, { year = 1 << 32, month = 1, day = 1 }))
print(pcall(os.time, { year = 2000, month = -(1 << 31), day = 1 }))
print(pcall(os.time, { year = (1 << 31) + 1899, month = 13, day = 2 }))
print(pcall(os.time, 5))
print(pcall(os.difftime, 1))
