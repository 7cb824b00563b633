-- The life of a handle, and the default files.
local name = os.tmpname()

print(io.type(io.stdin), io.type(42), io.type(setmetatable({}, getmetatable(io.stdin))), pcall(io.type))
print(getmetatable(io.stdin).__name, tostring(io.stdout):match("^file %(0x%x+%)$") ~= nil)
print(io.stdout:close())
print(io.close())
print(io.type(io.stdout), io.input() == io.stdin, io.output() == io.stdout)

print(io.open("no such file"))
print(io.open("no such\0file", "r\0ignored"))
print(pcall(io.lines, "no such file"))
print(pcall(io.input, "no such file"))
print(pcall(io.input, {}))
print(pcall(io.stdin.read, {}))
print(pcall(io.stdin.close))
print(pcall(io.close, nil))

local directory = assert(io.open("."))
print(directory:read(0))
print(directory:read("a"))
print(pcall(directory:lines()))
print(io.open(".", "w"))

local file = io.output(name)
print(io.write("a\n", 2, "\n") == file, io.flush(), io.close())
print(file, io.type(file))
print(pcall(io.write, "x"))
print(pcall(io.flush))
print(pcall(io.close))
print(pcall(io.output, file))
for _, method in ipairs { "read", "write", "lines", "seek", "flush", "setvbuf", "close" } do print(pcall(file[method], file)) end
io.output(io.stdout)

io.input(name)
print(io.read())
for line in io.lines() do print(line) end
print(select("#", io.lines()), io.type(io.input()), io.input():close())
print(pcall(io.read))
print(pcall(io.lines))

local step, _, _, handle = io.lines(name, 1, "L")
print(step())
print(step())
print(select("#", step()), io.type(handle), pcall(step))

step, _, _, handle = io.lines(name)
for _ in step, nil, nil, handle do break end
print(io.type(handle))

-- Collection closes a file, and so writes it out.
assert(io.open(name, "w")):write("collected")
collectgarbage()
print(io.lines(name)())
os.remove(name)
