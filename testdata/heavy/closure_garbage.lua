-- An upvalue and a small closure are the same size. Whichever of them finds the
-- free list empty must notice that it is time to collect.
local function churn(limit)
  local finished, n, f = false, 0, nil
  setmetatable({}, { __gc = function() finished = true end })
  repeat
    local x
    f, n = function() return x end, n + 1
  until finished or n == limit
  return finished
end

local all, kept = true, {}
for i = 1, 200 do
  for j = 1, i % 3 + 1 do kept[j] = function() return kept end end
  all = churn(1000000) and all
  if not all then break end
end
print(all)
