-- Files, output and the environment, shared with C.
local probe = require "probe"
local run = probe.run

io.write "one "
run "printf two"
io.stdout:write "three "
probe.put(io.stdout, "four\n")
print(probe.close(io.stdout))
print(probe.is_open(io.stdout), io.type(io.stdout))

local name = os.tmpname()
local f = assert(io.open(name, "w+"))
f:write "12 from Lua, "
probe.put(f, "from C\n")
f:write(("x"):rep(2000), "\nlast")
print(f:seek "cur", f:seek "set", f:read "n", probe.get(f), f:read(0), probe.get(f), f:read(3), f:read "l")
print(#f:read "L", f:read "a", f:read(0), f:read "l")
print(f:close(), probe.is_open(f), io.type(f))

f = assert(io.open(name))
print(f:read(2), probe.get(f), f:read(4), probe.put(f, "x"))
print(f:write "x")
print(probe.close(f), io.type(f), pcall(f.read, f))

f = io.popen "echo piped; exit 3"
print(f:read(1), probe.get(f), f:read "l", f:close())

f = probe.open(name, "w")
print(io.type(f), f:setvbuf "full", f:write("made ", 1, "\nby C\n") == f, f:flush())
for line in io.lines(name) do print(line) end
io.output(f)
io.write "default"
print(io.close())
io.output(io.stdout)
print(io.type(f), tostring(f), pcall(f.write, f))
do
  local again <close> = probe.open(name, "r")
  for line in again:lines() do print(line) end
end
probe.open(name, "r")
collectgarbage()
os.remove(name)

run "setenv PROBE_SETTING from-C"
print(os.getenv "PROBE_SETTING", io.popen "echo $PROBE_SETTING":read "l")
io.write "written before exit\n"
run "exit 0"
