-- The events that hooks see.
local h = dofile("helper.lua")

local function events(mask, source)
  local chunk, seen = assert(load(source, "=src")), {}
  local co = coroutine.create(chunk)
  debug.sethook(co, function(event, line)
    seen[#seen + 1] = line or event .. ":" .. (debug.getinfo(2, "n").name or "?")
  end, mask)
  repeat coroutine.resume(co) until coroutine.status(co) == "dead"
  print(source:gsub("\n", " / ") .. " => " .. table.concat(seen, " "))
end

for _, source in ipairs({
  "local a = 1\nif a > 1 then\na = 2\nelse\na = 3\nend",
  "for i = 1, 2 do\nlocal x = i\nend",
  "for i = 1, 3 do local x = i end",
  "for _ in pairs({ 1, 2 }) do\nlocal x\nend",
  "for _ in ipairs({ 1, 2 }) do\nlocal x\nend",
  "local n = 0\nwhile n < 2 do\nn = n + 1\nend",
  "local n = 0\nrepeat\nn = n + 1\nuntil n == 2",
  "while true do\nbreak\nend\ngoto last\nlocal x\n::last::",
  "local function f(...)\nreturn ...\nend\nf(\nf(1)\n)",
  "local t = {\n1,\nx = 2,\n}\nlocal y = t.x\n+\nt[1]",
  "coroutine.yield()\nlocal a = coroutine.yield() local b = 1\nreturn",
  "pcall(function()\nerror()\nend)\nlocal after",
  "local t = setmetatable({}, { __index = function()\nreturn 1\nend })\nlocal a = t.x + t.y",
}) do
  events("l", source)
end

for _, source in ipairs({
  "local function f() end f() math.abs(1) type(f)",
  "local function f() end local function g() return f() end g()",
  "local function f() return math.abs(1) end f()",
  "pcall(error) select('#') coroutine.yield()",
  "for _ in pairs({ 1 }) do end for _ in ipairs({ 1 }) do end",
  "local t <close> = setmetatable({}, { __add = function() end, __close = function() end }) local _ = t + 1",
}) do
  events("cr", source)
end

local ticks = 0
debug.sethook(function() ticks = ticks + 1 end, "", 10)
for _ = 1, 200 do end
debug.sethook()
h.show("count", ticks)

h.try("a hook can end an endless loop", function()
  debug.sethook(function() debug.sethook() error("out of time", 0) end, "", 100)
  while true do end
end)
h.show("cleared", debug.gethook())
