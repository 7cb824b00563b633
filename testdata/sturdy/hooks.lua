-- Hooks that interfere at every instruction, call and return.
local abuse = dofile("abuse.lua")

local mt = {}
for _, event in ipairs{"__add", "__concat", "__lt", "__index", "__close"} do mt[event] = function(a) return a end end

local function victim(...)
  local object <close> = setmetatable({}, mt)
  local t = {object + 1, x = "a" .. object .. 2, ...}
  for i = 1, 2 do t[i] = function() return i, object <= object end end
  for k, v in pairs(t) do t[k] = object[v] end
  local text = ("ab"):rep(25):gsub("^a", tostring)
  return select(2, pcall(math.max, #text, ...))
end

-- Calls act at the nth event, with the victim's frame at level 3. Reports whether it got there.
local function strike(n, act)
  local co = coroutine.create(victim)
  debug.sethook(co, function()
    n = n - 1
    if n == 0 then act() debug.sethook(function() n = n - 1 assert(n > -300) end, "", 1) end
  end, "crl", 1)
  coroutine.resume(co, 1, 2)
  debug.traceback(co)
  coroutine.close(co)
  return n <= 0
end

local function everywhere(act, first, step)
  local n = first or 1
  while strike(n, act) do n = n + (step or 1) end
  assert(n > 100)
end

local first = 0
abuse.withEveryValue("overwriting slots", function(make)
  first = first % 4 + 1
  everywhere(function() abuse.spoil(3, make) collectgarbage("step") end, first, 4)
end)

local function grow(n) return n > 0 and 1 + grow(n - 1) or 0 end
for _, case in ipairs{
  {"errors", error},
  {"yields", coroutine.yield},
  {"collections", abuse.churn},
  {"moving the stack", function() grow(200) end},
  {"closing the thread", function() pcall(coroutine.close, coroutine.running()) end},
  {"looking around", function()
    for level = 0, 4 do
      if debug.getinfo(level, "flnSrtuL") then
        for i = -3, 20 do tostring(select(2, debug.getlocal(level, i)) or nil) end
      end
    end
  end},
} do
  everywhere(case[2])
  print(case[1] .. ": survived")
end
