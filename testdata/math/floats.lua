-- The elementary functions, to the digits that Lua prints, with the signs of NaNs.
local inf = math.huge
local arguments = { 0.0, -0.0, 1e-310, 1e-9, 0.5, -0.75, 1, -1, 2, math.pi, 100, 710, -745, 1e22, inf, -inf, "3" }

for name in ("sin cos tan asin acos atan exp log log10 sqrt sinh cosh tanh deg rad"):gmatch "%S+" do
  local results = {}
  for i, x in ipairs(arguments) do results[i] = math[name](x) end
  print(name, table.concat(results, " "))
end

for _, x in ipairs(arguments) do
  print(math.log(x, 2), math.log(x, 10), math.log(x, 3), math.log(x, 1), math.atan(x, -1), math.atan2(-1, x), math.frexp(x))
  print(math.pow(x, 3), math.pow(x, -0.5), math.pow(-2, x), math.ldexp(x, 1000), math.ldexp(x, -1074))
end

print(("%a %a %a %a %a"):format(10^15, 10^-3, 2^0.5, 10^23, 10^308))
print(math.log(8, 2), math.log(1000, 10), math.log(2, nil), math.ldexp(1, (1 << 32) + 3))
print(math.pi, math.huge, math.maxinteger, math.mininteger)
print(pcall(math.sin))
print(pcall(math.log, 1, {}))
print(pcall(function() return (math.atan(1, "x")) end))
print(pcall(math.ldexp, 1, 0.5))
