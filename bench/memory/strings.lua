-- Holds many distinct strings, short and long, as values and as keys.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "../lib/kit.lua")

local lines, numbers = {}, {}
for i = 1, kit.scaled(500000) do
  local key = "key:" .. i
  lines[i] = key .. ("."):rep(kit.random(kit.random(200)))
  numbers[key] = i
end
for i = 1, #lines, 101 do kit.mix(#lines[i] + numbers["key:" .. i]) end
kit.finish()
