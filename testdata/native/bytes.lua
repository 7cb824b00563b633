-- Bytes above 127 compare as the numbers that they are.
local byte = string.byte
local text = "a\200\1\255z\128\127"

local function classify(s)
  local high, low, atLeast, atMost = 0, 0, 0, 0
  for i = 1, #s do if byte(s, i) > 127 then high = high + 1 end end
  for i = 1, #s do if byte(s, i) < 32 then low = low + 1 end end
  for i = 1, #s do if byte(s, i) >= 97 then atLeast = atLeast + 1 end end
  for i = 1, #s do if byte(s, i) <= 0 then atMost = atMost + 1 end end
  return high, low, atLeast, atMost
end

for _ = 1, 20 do classify(text) end
print(classify(text:rep(5000)))
