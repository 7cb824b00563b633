-- Arithmetic on strings goes through the string metatable, which can change under hot code.
local function mix(s, i) return s + i, i * s, -s, s // 2.0 end
local function run(s)
  local total = 0
  for i = 1, 30000 do
    local a, b, c, d = mix(s, i)
    total = total + a + b + c + d
  end
  return total
end
print(run("10"), run("0x10"), run("2.5"), run(7))
print(pcall(run, "ten"))
getmetatable("").__add = function(a, b) return #a + b end
print(run("10"))
getmetatable("").__add = nil
print(pcall(run, "10"))
