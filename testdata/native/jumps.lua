-- Loops whose first instruction is a jump.
local function skipping(n)
  local count = 0
  for _ = 1, n do
    goto continue
    count = count - 100
    ::continue::
    count = count + 1
  end
  for _ in ipairs({ 1, 2, 3 }) do
    goto continue
    count = count - 100
    ::continue::
    count = count + 1
  end
  for _ = 1, n do break end
  return count
end

-- Loops that overlap, and one that is entered in the middle.
local function tangled(n)
  local i, trace = 0, 0
  if n % 2 == 0 then goto middle end
  ::first::
  i, trace = i + 1, trace * 3 % 1009
  ::middle::
  i, trace = i + 1, trace + 7
  if i % 3 == 0 and i < n then goto first end
  trace = trace + 0.5
  if i < n then goto middle end
  return trace
end

local sum = 0
for n = 1, 60 do sum = sum + skipping(n) + tangled(n) end
print(sum, skipping(50000), tangled(50000))
