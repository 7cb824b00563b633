-- An overflow is reported at the same place however the calls are made.
local function place(f, ...)
  local _, message = pcall(f, ...)
  return (message:gsub("^.-(%d*):? ?([%a ]*)$", "%1 %2"))
end

local Counter = { __add = function(_, n) return n + 1 end }
local counter = setmetatable({}, Counter)
local function nest(n)
  n = counter + n
  local _, message = pcall(nest, n)
  error(message, 0)
end
for _ = 1, 3 do print(place(nest, 0)) end
