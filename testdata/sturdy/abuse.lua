-- What the tests here share. Much of what they do crashes C Lua, so they print only
-- that they have survived: any result, and any Lua error, is acceptable.
local abuse = {}
local pcall, print, assert, collectgarbage, setmetatable = pcall, print, assert, collectgarbage, setmetatable
local rep, create, stdout, upvalueid = string.rep, coroutine.create, io.stdout, debug.upvalueid

-- Each makes a value that nothing else refers to.
local makers = {
  function() return nil end,
  function() return true end,
  function() return 0 end,
  function() return -1 end,
  function() return 0x7fffffffffffffff end,
  function() return 0.5 end,
  function() return 0 / 0 end,
  function() return "s" end,
  function() return rep("long", 20) end,
  function() return {1, 2, x = 3} end,
  function() return setmetatable({}, {__call = pcall, __index = rep, __close = assert}) end,
  function() return function() return rep end end,
  function() return rep end,
  function() return create(rep) end,
  function() return stdout end,
  function() return upvalueid(function() return rep end, 1) end,
}

-- Frees what is unreachable, and reuses its memory.
function abuse.churn()
  collectgarbage()
  for i = 1, 8 do local _ = {rep("?", 12 * i), {}, function() return i end} end
end

-- Calls attack with a maker of each kind of value.
function abuse.withEveryValue(label, attack)
  for i = 1, #makers do pcall(attack, makers[i]) end
  abuse.churn()
  print(label .. ": survived")
end

-- Overwrites every slot of a level, counted from the caller.
function abuse.spoil(level, make)
  for i = -3, 30 do debug.setlocal(level + 1, i, make()) end
end

return abuse
