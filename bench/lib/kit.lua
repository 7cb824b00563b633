-- What the benchmark programs share. It keeps to the language and the integer
-- range that Lua 5.4 and LuaJIT have in common, so both print the same.
local kit = {}

local floor, byte, concat = math.floor, string.byte, table.concat

-- scaled multiplies a workload by the size factor on the command line.
function kit.scaled(n)
  return math.max(1, floor(n * (tonumber(arg[1]) or 1)))
end

local seed = 20240229

-- random returns the next pseudo-random integer in [1, n].
function kit.random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local random = kit.random

function kit.pick(list)
  return list[random(#list)]
end

local syllables = {
  "a", "an", "ber", "co", "da", "el", "fi", "gra", "ho", "in", "jo", "ka", "lu", "mer",
  "no", "or", "pe", "qui", "ra", "st", "te", "un", "vi", "wa", "xe", "yo", "zu", "tion",
}

-- vocabulary returns n distinct words.
function kit.vocabulary(n)
  local words, seen = {}, {}
  while #words < n do
    local word = ""
    for _ = 1, random(4) do word = word .. kit.pick(syllables) end
    if not seen[word] then
      seen[word] = true
      words[#words + 1] = word
    end
  end
  return words
end

-- sentence joins n words, favouring the front of the list as real text does.
function kit.sentence(words, n)
  local parts = {}
  for i = 1, n do parts[i] = words[random(random(#words))] end
  return concat(parts, " ")
end

local checksum = 0

-- mix folds a number or a string into the checksum. Long strings are sampled,
-- to keep the checksum out of the measurement.
function kit.mix(value)
  if type(value) == "string" then
    for i = 1, #value, floor(#value / 32) + 1 do
      checksum = (checksum * 31 + byte(value, i)) % 1000000007
    end
    value = #value
  end
  checksum = (checksum * 31 + floor(value) % 1000000007) % 1000000007
end

function kit.finish()
  print(("checksum %d"):format(checksum))
end

return kit
