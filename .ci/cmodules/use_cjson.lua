local cjson = require "cjson"

local function describe(v)
  if type(v) ~= "table" then return v == cjson.null and "null" or ("%q"):format(v) end
  local parts = {}
  for key, field in pairs(v) do
    parts[#parts + 1] = key .. "=" .. describe(field)
  end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

print(describe(cjson.decode '{"a":[1,2.5,null,true],"b":{"c":"\\u00e9\\n"},"__index":{}}'))
print(cjson.encode { 1, "two", { three = 3 }, cjson.null, false })

local records = {}
for i = 1, 300 do
  records[i] = { id = i + 0.5, name = ("n"):rep(i), ["key" .. i] = { i + 0.25, { deep = true } } }
end
print(describe(cjson.decode(cjson.encode(records))) == describe(records))

print(pcall(cjson.decode, "[1,"))
print(pcall(cjson.decode, ("["):rep(2000)))
print(pcall(cjson.encode, { [1] = 1, [1000] = 2 }))
print(pcall(cjson.encode, print))
print(require("cjson.safe").decode "{")
print(cjson.new().encode_number_precision(3))
