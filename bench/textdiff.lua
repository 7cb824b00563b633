-- Compares revisions of a text by line and by letter, and compresses the patches.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local words = kit.vocabulary(400)

local function editDistance(a, b)
  local previous = {}
  for j = 0, #b do previous[j] = j end
  for i = 1, #a do
    local current, c = { [0] = i }, a:byte(i)
    for j = 1, #b do
      current[j] = math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (c == b:byte(j) and 0 or 1))
    end
    previous = current
  end
  return previous[#b]
end

local function diff(old, new)
  local common = {}
  for i = 0, #old do
    local row, above = { [0] = 0 }, common[i - 1]
    for j = 1, #new do
      if i == 0 then row[j] = 0
      elseif old[i] == new[j] then row[j] = above[j - 1] + 1
      else row[j] = above[j] > row[j - 1] and above[j] or row[j - 1] end
    end
    common[i] = row
  end
  local patch, i, j = {}, #old, #new
  while i > 0 or j > 0 do
    if old[i] == new[j] then
      table.insert(patch, 1, " " .. old[i])
      i, j = i - 1, j - 1
    elseif j > 0 and (i == 0 or common[i][j - 1] >= common[i - 1][j]) then
      table.insert(patch, 1, "+" .. new[j])
      j = j - 1
    else
      table.insert(patch, 1, "-" .. old[i])
      i = i - 1
    end
  end
  return patch
end

local function compress(text)
  local dictionary, size, codes, prefix = {}, 256, {}, ""
  for code = 0, 255 do dictionary[string.char(code)] = code end
  for c in text:gmatch(".") do
    local longer = prefix .. c
    if dictionary[longer] then
      prefix = longer
    else
      codes[#codes + 1] = dictionary[prefix]
      dictionary[longer], size, prefix = size, size + 1, c
    end
  end
  codes[#codes + 1] = dictionary[prefix]
  return codes
end

local text = {}
for i = 1, 200 do text[i] = kit.sentence(words, 7) end
for _ = 1, kit.scaled(50) do
  local revised = {}
  for i, line in ipairs(text) do revised[i] = line end
  for _ = 1, 8 do
    local removed = table.remove(revised, kit.random(#revised))
    local rewritten = removed:gsub("%a+", kit.pick(words), 1)
    table.insert(revised, kit.random(#revised), rewritten)
    kit.mix(editDistance(removed, rewritten))
  end
  local codes = compress(table.concat(diff(text, revised), "\n"))
  kit.mix(#codes + codes[#codes])
  text = revised
end
kit.finish()
