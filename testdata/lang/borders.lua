-- Which border "#" finds in a table with holes. The manual allows any; programs lean on the reference's.
local h = dofile("helper.lua")

h.runLines [[
  return #{ nil }, #{ nil, 2 }, #{ 1, nil }, #{ 1, nil, 3 }, #{ nil, nil, 3, nil }, #{ 1, nil, 3, nil, 5, nil, nil, nil }
  return #{ [1] = 1, [2] = 2, [4] = 4 }, #{ 1, [2] = 2, [3] = 3 }, #{ [2] = 2 }, #{ 1, 2, [4] = 4, x = 1 }
  return #table.pack(nil, nil), #table.pack(1, nil, 3), #{ table.unpack({ 1, nil, 3 }, 1, 4) }
  local t = { 1, 2, 3, 4 }; t[2] = nil; local a = #t; t[4] = nil; return a, #t
  local t = {}; t[1], t[2], t[4] = 1, 2, 4; return #t
  local t = {}; t[1] = 1; t[2] = 2; t[4] = 4; return #t
  local t = {}; for i = 10, 2, -1 do t[i] = i end; local a = #t; t[1] = 1; return a, #t
  local t = {}; for i = 1, 9 do t[i] = i end; t[16] = 16; return #t
  local t = { 1, nil, 3 }; table.insert(t, "x"); return #t, t[2], t[4]
  local t = { 1, nil, 3 }; return table.remove(t), #t
  local t = {}; for i = 0, 62 do t[1 << i] = true end; local n = #t; return t[n], t[n + 1]
  return #{ [math.maxinteger] = 1, [0] = 1, [-1] = 1, [1.5] = 1 }
]]

-- Every pattern of holes in six slots, built in three ways.
local function lengths(build)
  local found = {}
  for bits = 0, 63 do
    found[bits + 1] = #build(function(i) return bits >> i - 1 & 1 == 1 or nil end)
  end
  return table.concat(found)
end
print(lengths(function(at) return { at(1), at(2), at(3), at(4), at(5), (at(6)) } end))
print(lengths(function(at) local t = {} for i = 1, 6 do t[i] = at(i) end return t end))
print(lengths(function(at) local t = {} for i = 6, 1, -1 do t[i] = at(i) end return t end))

-- The answer also depends on earlier uses of "#" and on rehashing.
local seed = 1
local function random(n)
  seed = seed * 48271 % 2147483647
  return seed % n + 1
end
for _, span in ipairs({ 4, 8, 12, 20, 40, 70 }) do
  local t, found = {}, {}
  for step = 1, 60 do
    local choice = random(5)
    if choice == 1 then t[#t + 1] = step
    elseif choice == 2 then t[random(span)] = nil
    else t[random(span)] = step end
    found[step] = #t
  end
  print(table.concat(found, " "))
end
