-- Exercises Debian's lua-dkjson. The output must be the same as under lua5.4.
local json = require("dkjson")

local order = { "id", "ratio", "text", "list", "empty", "nothing" }
local record = {
  id = math.mininteger, ratio = 1 / 3, text = 'tab\t quote" é \u{2028} \0', list = { 1, 2.5, 1e100, true, { {} } },
  empty = setmetatable({}, { __jsontype = "object" }), nothing = json.null,
}
for _, indent in ipairs({ false, true }) do
  local text = json.encode(record, { indent = indent, keyorder = order })
  print(text)
  print(json.encode(json.decode(text, 1, json.null), { indent = indent, keyorder = order }) == text)
end

print(json.decode([["\ud834\udd1e \u00e9\n"]]))
print(json.decode(" /* comment */ -1.5e3 rest"))
for _, broken in ipairs({ '{"a": [1, 2', '[1,\n ?]', '"open', "nope", "" }) do print(json.decode(broken)) end

record.list[1] = record
print(pcall(json.encode, record))
print(pcall(json.encode, { print }))
