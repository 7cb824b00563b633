-- Encodes nested records as JSON and decodes them again.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local escapes = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t" }
local unescapes = { ['"'] = '"', ["\\"] = "\\", n = "\n", t = "\t" }

local function quote(s)
  return '"' .. s:gsub('[%c"\\]', escapes) .. '"'
end

local function encode(value, out)
  local kind = type(value)
  if kind == "string" then
    out[#out + 1] = quote(value)
  elseif kind == "number" then
    out[#out + 1] = ("%.14g"):format(value)
  elseif kind ~= "table" then
    out[#out + 1] = tostring(value)
  elseif value[1] ~= nil then
    for i, item in ipairs(value) do
      out[#out + 1] = i == 1 and "[" or ", "
      encode(item, out)
    end
    out[#out + 1] = "]"
  else
    local keys = {}
    for key in pairs(value) do keys[#keys + 1] = key end
    table.sort(keys)
    for i, key in ipairs(keys) do
      out[#out + 1] = (i == 1 and "{" or ", ") .. quote(key) .. ": "
      encode(value[key], out)
    end
    out[#out + 1] = "}"
  end
  return out
end

local decode

local function decodeString(text, pos)
  local result = ""
  while true do
    local stop = text:find('["\\]', pos)
    result = result .. text:sub(pos, stop - 1)
    if text:byte(stop) == 34 then return result, stop + 1 end
    result = result .. unescapes[text:sub(stop + 1, stop + 1)]
    pos = stop + 2
  end
end

local function decodeArray(text, pos)
  local array = {}
  repeat
    array[#array + 1], pos = decode(text, pos + 1)
  until text:sub(pos, pos) == "]"
  return array, pos + 1
end

local function decodeObject(text, pos)
  local object = {}
  repeat
    local key
    key, pos = decode(text, pos + 1)
    assert(text:sub(pos, pos) == ":")
    object[key], pos = decode(text, pos + 1)
  until text:sub(pos, pos) == "}"
  return object, pos + 1
end

function decode(text, pos)
  pos = text:find("%S", pos)
  local c = text:sub(pos, pos)
  if c == "{" then return decodeObject(text, pos) end
  if c == "[" then return decodeArray(text, pos) end
  if c == '"' then return decodeString(text, pos + 1) end
  if c == "t" then return true, pos + 4 end
  if c == "f" then return false, pos + 5 end
  local numeral = text:match("^-?[%d.]+", pos)
  return tonumber(numeral), pos + #numeral
end

local words = kit.vocabulary(500)

local function order(id)
  local items = {}
  for i = 1, kit.random(5) do
    items[i] = { sku = kit.pick(words), count = kit.random(9), price = kit.random(9999) / 100 }
  end
  return {
    id = id, paid = id % 3 ~= 0, items = items,
    customer = { name = kit.sentence(words, 2), tags = { kit.pick(words), kit.pick(words) } },
    note = kit.sentence(words, 6) .. '\n"' .. kit.pick(words) .. '"',
  }
end

local orders = {}
for id = 1, 200 do orders[id] = order(id) end
for round = 1, kit.scaled(40) do
  local text = table.concat(encode(orders, {}))
  orders = decode(text, 1)
  orders[kit.random(#orders)] = order(round)
  kit.mix(text)
end
kit.finish()
