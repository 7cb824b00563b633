-- An operator's result reaches a captured variable after its metamethod has run.
local function late()
  local x = 1
  local function get() return x end
  local function sum(n) local s = 0 for _ = 1, n do s = s + get() end return s end
  local object = setmetatable({}, { __add = function() for _ = 1, 20 do sum(20) end return 2 end })
  x = object + 1
  return sum(10) + 0
end
print(late())

-- Without debug information, a variable that only closures use is still in use.
local function capturing(keep, box)
  do
    local secret = { "kept" }
    keep[1] = function() return secret end
    box.x = box
  end
end
local function closing(box, resource)
  local guard <close> = resource
  box.y = box
end
capturing, closing = load(string.dump(capturing, true)), load(string.dump(closing, true))

-- Collecting often makes it likely that a collection meets the variable.
collectgarbage("incremental", 1, 400, 1)
local lost, closed = 0, 0
local resource = setmetatable({}, { __close = function() closed = closed + 1 end })
local function run(box)
  local keep = {}
  capturing(keep, box)
  closing(box, resource)
  if not keep[1]() then lost = lost + 1 end
end
for i = 1, 400 do run(i % 50 ~= 0 and { x = 1, y = 1 } or setmetatable({}, { __newindex = rawset })) end
print(lost, closed)
