-- Modes, positions and buffering.
local name = os.tmpname()

local function content()
  local file <close> = assert(io.open(name, "rb"))
  return file:read("a")
end

for _, mode in ipairs { "r", "w", "a", "r+", "w+", "a+", "r+b" } do
  assert(io.open(name, "w")):write("0123456789"):close()
  local file = assert(io.open(name, mode))
  print(mode, file:seek(), file:read(2))
  print(select(2, file:write("ab")))
  print(file:seek(), file:read(2))
  print(file:seek("set", 1), file:write("") == file, file:seek("end", 0), file:close(), content())
end

for _, mode in ipairs { "", "x", "rw", "rb+", "+", "b", "r++", "rt" } do print(pcall(io.open, name, mode)) end

local file = assert(io.open(name, "w+"))
file:write(1, " ", -1.0, " ", 0.1, " ", 1e100, " ", math.mininteger, " ", 1 / 0, " ", -0.0):flush()
print(content())
print(pcall(file.write, file, "kept", {}))
print(file:seek("cur", -4), file:read("a"))
print(file:seek("set", -1))
print(file:seek("end", 3), file:write("!"):seek("cur", -4), file:read("a"):byte(1, -1))
print(pcall(file.seek, file, "start"))
print(pcall(file.seek, file, "set", 0.5))
print(pcall(file.setvbuf, file))
file:close()

for _, mode in ipairs { "no", "line", "full" } do
  local file <close> = assert(io.open(name, "w"))
  print(mode, file:setvbuf(mode, 16), #content(file:write("ab")), #content(file:write("c\nd")), file:flush(), #content())
end

-- A reader at the end sees what is added later.
local writer <close> = assert(io.open(name, "w"))
local reader <close> = assert(io.open(name))
print(reader:read())
writer:write("more\n"):flush()
print(reader:read())
os.remove(name)
