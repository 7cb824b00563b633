-- Functions that catch errors, called directly by a library function.
print(string.gsub("ab", ".", pcall))
print(string.gsub("ab", ".", function(c) return select(2, pcall(c)) end))
print(pcall(table.sort, {1, 2, 3}, pcall))
print(pcall(string.gsub, "a", ".", coroutine.wrap(setmetatable)))
print(select(2, coroutine.running()))
print(xpcall(error, pcall, "not a function"))
local dead = coroutine.create(string.rep)
print(table.unpack(setmetatable({}, {__index = function() return coroutine.resume(dead) end}), 1, 2))
setmetatable({}, {__gc = pcall})
collectgarbage()

-- A reader's errors go through the message handler, and a reader that never ends is stopped.
print(xpcall(load, function(m) return "handled: " .. m end, function() return true end))
local dumped = string.dump(load("return 42"))
print(load(function() return dumped end)())
print(pcall(load, function() return "return 1 " end))
print(select(2, pcall(load, function() return ("("):rep(100) end)))
for shift = 0, 8 do
  local pieces = {(" "):rep(shift + 1), ("do end --\n"):rep(110000), "return 7"}
  io.write(load(function() return table.remove(pieces, 1) or "" end)(), " ")
end
print(load("return 1", "=mode", "b\0t"))
