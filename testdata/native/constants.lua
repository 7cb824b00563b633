-- Code that cannot be reached may claim that any number is an object.
local Class = { size = 1 }
local function new(t) return setmetatable(t, Class).size end
local function field(t) return t.x end
local function both(t, meta) setmetatable(t, meta) return field(t), meta.size end
for _ = 1, 50 do new({}) field({ x = 1 }) end

local function either(flag)
  local t
  if flag then t = 4096 else t = 2.0237e-320 end -- the same bits
  return new(t) or 0
end
local function nothing(flag)
  local t
  if flag then t = false end
  return new(t) or 0
end
local failures = 0
for i = 1, 50 do
  if not pcall(either, i % 2 == 0) then failures = failures + 1 end
  if not pcall(nothing, i % 2 == 0) then failures = failures + 1 end
end
print(failures)

local function contradictory(t, meta)
  setmetatable(t, meta)
  return t[1], meta.size
end
for i = 1, 50 do contradictory({ i }, { size = i }) both({ x = 1 }, { size = 2 }) end
print(contradictory({ 1 }, Class))

-- A table may become weak after its field was taken for a constant.
local holder = { value = setmetatable({}, { __gc = function(o) Revived = o end }) }
local function held() return holder.value ~= nil end
for _ = 1, 50 do held() end
setmetatable(holder, { __mode = "v" })
collectgarbage()
print(held(), Revived ~= nil)
