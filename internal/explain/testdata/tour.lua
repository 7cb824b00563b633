local count, ratio, unset, other = 0, 2.0
local shape = {name = "box", [1.5] = true, 10, 20, ...}
local label = shape.name or "none"
local small = count < 10
count, ratio = ratio, count
shape.w, shape.h = shape.h, shape.w
total = -count + (1 - ratio) * #shape
print(("%d"):format(count - 1), shape[1], shape[label], small and 1 or 2)
if count ~= 1.0 and label == "x" and not (ratio >= count) then unset = 2 << count end
for i = 1, #shape, 2 do
  local function get() count = count + i return count end
  shape[i] = get
end
for key, value in pairs(shape) do io.write(key .. "=" .. value, "\n") end
do local file <close> = io.open(label) end
local ok, why = pcall(error, select(2, ...))
while ok do ok = nil end
for _ in next, shape do end
return shape:area((-ok) ^ 2, tostring(why))
