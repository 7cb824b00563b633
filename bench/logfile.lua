-- Writes a web server's log to a file, then filters and summarises it line by line.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local words = kit.vocabulary(300)
local methods = { "GET", "GET", "GET", "POST", "PUT" }
local statuses = { 200, 200, 200, 200, 304, 404, 500 }
local logName, errorsName = os.tmpname(), os.tmpname()

local log = assert(io.open(logName, "w"))
for i = 1, kit.scaled(100000) do
  log:write("192.0.2.", kit.random(250), " [", 1700000000 + i, '] "', kit.pick(methods), " /",
    kit.pick(words), "/", kit.pick(words), '" ', kit.pick(statuses), " ", kit.random(50000), "\n")
end
log:close()

local bytesBySection, hitsByClient = {}, {}
local errors = assert(io.open(errorsName, "w"))
for line in io.lines(logName) do
  local client, path, status, size = line:match('^(%S+) %[%d+%] "%u+ (%S+)" (%d+) (%d+)$')
  local section = path:match("^/(%w+)")
  bytesBySection[section] = (bytesBySection[section] or 0) + tonumber(size)
  hitsByClient[client] = (hitsByClient[client] or 0) + 1
  if tonumber(status) >= 400 then errors:write(status, " ", size, "\n") end
end
errors:close()

for _, needle in ipairs({ "POST", "PUT", '" 404', "/ra", "2.17 " }) do
  local file, found = assert(io.open(logName)), 0
  local line = file:read("*l")
  while line do
    if line:find(needle, 1, true) then found = found + 1 end
    line = file:read("*l")
  end
  file:close()
  kit.mix(found)
end

errors = assert(io.open(errorsName))
for status, size in errors:lines("*n", "*n") do kit.mix(status + size) end
errors:close()

os.remove(logName)
os.remove(errorsName)
for _, word in ipairs(words) do kit.mix(bytesBySection[word] or 0) end
kit.mix(hitsByClient["192.0.2.1"] or 0)
kit.finish()
