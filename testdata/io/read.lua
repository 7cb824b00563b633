-- The formats of read and lines.
local function holding(text)
  local file = assert(io.tmpfile())
  file:write(text):seek("set")
  return file
end

local function show(...)
  local values = table.pack(...)
  for i = 1, values.n do
    values[i] = type(values[i]) == "string" and ("%q"):format(values[i]):gsub("\n", "n") or tostring(values[i])
  end
  print(table.concat(values, " "))
end

local file = holding("one\n\ntwo\r\na\0b\nlast")
show(file:read())
show(file:read("l", "L", "*line", 0, 2))
show(file:read("L", "l", "l"))
show(file:read("a", 0, "a"))
show(file:read(1))

for _, text in ipairs {
  " \t\n12 x", "-0x1F.8p+1z", "+.5e1.", "5.", "0x", "0xg", "1e", "1e+x", "-", "--1", ".e1", "0e1", "00x1", "inf", "nan", "",
  "9223372036854775808", "0xffffffffffffffffff", "1\0002", ("1"):rep(200) .. "x", ("1"):rep(201) .. "x",
} do
  local file <close> = holding(text)
  show(file:read("n"), file:read("a"))
end

-- Lines and counts around the sizes of the buffers.
for _, size in ipairs { 4095, 4096, 4097, 8192, 70000, 300000 } do
  local line = ("0123456"):rep(size):sub(1, size)
  local file <close> = holding(line .. "\n" .. line .. "\n" .. line .. line)
  print(size, file:read() == line, file:read("L") == line .. "\n", file:read(size) == line, file:read(size + 1) == line)
  file:seek("set", 1)
  print(#file:read("a"), file:read("a") == "", file:read(size))
end

for a, b in holding("1 2\n3 4\n5"):lines("n", "n") do show(a, b) end
for line in holding("x\ny"):lines("L") do show(line) end

print(pcall(file.read, file, "x"))
print(pcall(file.read, file, ""))
print(pcall(file.read, file, "1"))
print(pcall(file.read, file, 1.5))
print(pcall(file.read, file, {}))
print(pcall(file.read, file, -1))
print(pcall(file.lines, file, table.unpack({}, 1, 251)))
print(pcall(holding("x"):lines("?")))
