-- insert, remove, move, concat, pack and unpack on plain tables.
local function try(f, ...) print(select(2, pcall(f, ...))) end

local function show(t) print(table.unpack(t, 1, #t)) end
local max = math.maxinteger

local t = {}
for i = 1, 5 do table.insert(t, i) end
table.insert(t, 1, "first")
table.insert(t, 4, "middle")
table.insert(t, #t + 1, "last")
show(t)
print(table.remove(t), table.remove(t, 1), table.remove(t, 3), table.remove(t, #t + 1))
show(t)
print(table.remove({}), table.remove({[0] = "zero"}), table.remove({}, 1))
try(table.insert, t, 0, 1)
try(table.insert, t, 7, 1)
try(table.insert, t)
try(table.insert, t, 1, 2, 3)
try(table.insert, nil, 1)
try(table.remove, t, 7)

show(table.move({1, 2, 3, 4, 5}, 1, 4, 2))
show(table.move({1, 2, 3, 4, 5}, 2, 5, 1))
show(table.move({1, 2, 3}, 1, 3, 3, {"a", "b"}))
show(table.move({[-1] = "x", [0] = "y"}, -1, 0, 1))
print(table.move({[max] = "edge"}, max, max, max - 1)[max - 1])
try(table.move, {}, 0, max, 1)
try(table.move, {}, 1, 2, max)
try(table.move, {}, 1, 2, 3, "text")

print(table.concat({}), table.concat({1, 2.5, "c", -0.0}, ", "), table.concat({"a", "b", "c"}, 0, 2))
print(table.concat({[max] = "z", [max - 1] = "y"}, "-", max - 1, max), table.concat({"a"}, "-", 3, 2))
try(table.concat, {1, {}, 3})
try(table.concat, {1, 2}, "", 1, 3)

local packed = table.pack(nil, 2, nil)
print(packed.n, table.pack().n, table.unpack(packed, 0, 4))
print(table.unpack({[max] = "edge"}, max - 1, max))
print(select("#", table.unpack({}, 1, 100000)), table.unpack("text", 1, 1))
try(table.unpack, {}, 1, 1e7)
try(table.unpack, {}, math.mininteger, max)
try(table.unpack)
