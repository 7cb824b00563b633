local keep = {}

for i = 1, 3 do
  local x = i
  keep[i] = function() return function() x = x + i end end
  if x > 1 then break end
end

for k, v in pairs(keep) do
  if k then goto continue end
  local unused = v
  ::continue::
end

repeat
  local y
  keep.y = function() return y end
until y

do
  ::again::
  local z
  if keep then goto again end
end

do
  local file <close> = nil
  if file then return print(file) end
end

local function environment(_ENV) value = other end
