-- Hooks around returns, errors and yields.
local function transfers() local a, b = 1, 2 end
debug.sethook(function()
  local info = debug.getinfo(2, "r")
  print(info.ftransfer, info.ntransfer)
end, "cr")
transfers()
debug.sethook()

-- An error in the return hook of a pcall is outside that pcall.
print(pcall(function()
  debug.sethook(function()
    if debug.getinfo(2, "f").func == pcall then
      debug.sethook()
      error("in the hook", 0)
    end
  end, "r")
  return "inside", pcall(type, 1)
end))

-- An instruction that a yield has interrupted is seen again.
local function events(source, ...)
  local co, seen = coroutine.create(load(source)), {}
  debug.sethook(co, function(event, line) seen[#seen + 1] = line or event:sub(1, 3) end, "l", 1)
  while coroutine.resume(co, ...) do end
  print(table.concat(seen, " "))
end
local yielding, quiet = setmetatable({}, {__close = coroutine.yield}), setmetatable({}, {__close = type})
events("local a <close>, b = ...\nlocal c <close> = b\nreturn ...", yielding, quiet)
events("local a, b = ...\ndo local c <close> = b\nlocal d <close> = a end\nreturn", yielding, quiet)
events("return coroutine.yield()")
events("return pcall(coroutine.yield)")
events("coroutine.yield()\nreturn type(1)")
local ordered = setmetatable({}, {__lt = coroutine.yield})
events("local t = ...\nif t < t then t = 1 end\nif not (t < t) then t = 2 end", ordered)
events("local t = ...\nif t <= t then\nt = t end\nif not (t <= t) then t = 2 end", ordered)
