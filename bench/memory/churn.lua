-- Replaces a live set with objects of ever different sizes, so freed memory must be reused across sizes.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "../lib/kit.lua")

local bytesPerPhase = kit.scaled(16000000)
local live, survivors = {}, {}
for phase, size in ipairs({ 48, 80, 144, 272, 400, 720, 1200, 2500, 6000, 1800, 500, 112 }) do
  local count = math.floor(bytesPerPhase / (size + 64))
  for i = 1, math.max(count, #live) do
    if i > count then
      live[i] = nil
    elseif i % 2 == 0 then
      live[i] = ("x"):rep(size + i % 16) .. i
    else
      local list = {}
      for k = 1, math.floor(size / 16) do list[k] = phase end
      live[i] = list
    end
    if i % 1000 == 1 then survivors[#survivors + 1] = live[i] end
  end
  kit.mix(#live + #live[1])
end
kit.mix(#survivors)
kit.finish()
