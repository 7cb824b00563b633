-- A finalizer that discards its caller's code, and then fails.
local function helper() return 1 end
Setting = helper
local armed, fired
local function finalizer()
  if not armed then return end
  armed, fired = false, true
  debug.sethook(helper, "c")
  debug.sethook()
  error("failed")
end

local function inner(rounds)
  setmetatable({}, { __gc = finalizer })
  local n = 0
  while true do
    local _ = {}
    n = n + 1
    if n >= rounds and not armed then
      if n >= rounds + 50 then return 1 end
    elseif n >= rounds then
      n = 0
    end
  end
end
local function outer(rounds) return inner(rounds) + 1 end

local sum = 0
for _ = 1, 20 do sum = sum + outer(5) end
for _ = 1, 5 do
  armed = true
  sum = sum + outer(5)
end
print(sum, fired)
