-- Commands, and the order of their output and ours.
local pipe = assert(io.popen("echo one; echo 2; exit 3"))
print(pipe:read("l", "n"))
print(pipe:seek("set"))
print(pipe:write("x"))
print(pipe:close())
print(io.popen("kill -TERM $$"):close())
print(pcall(io.popen, "true", "rw"))
print(pcall(io.popen, "true", "r+"))

io.write("popen flushes this first\n")
pipe = assert(io.popen("tr a-z A-Z", "w"))
pipe:write("through the pipe\n")
print(pipe:close())

-- The second command must not keep the first one's input open.
local first, second = io.popen("cat", "w"), io.popen("cat", "w")
print(first:write("first\n"):close())
print(second:write("second\n"):close())

do
  local closing <close> = io.popen("cat", "w")
  closing:write("waited for\n")
end
print(#io.popen("yes | head -n 100000"):read("a"))
