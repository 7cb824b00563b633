-- The library reads and writes through metamethods, in the reference's order.
local function try(f, ...) print(select(2, pcall(f, ...))) end

local function traced(name, f, ...)
  local items, log = {3, 1, 4, 2}, {}
  f(setmetatable({}, {
    __len = function() log[#log + 1] = "#" return #items end,
    __index = function(_, i) log[#log + 1] = "r" .. i return items[i] end,
    __newindex = function(_, i, v) log[#log + 1] = "w" .. i items[i] = v end,
  }), ...)
  print(name, table.concat(log, " "), table.concat(items, ","))
end

traced("insert", table.insert, 2, 9)
traced("append", table.insert, 9)
traced("remove", table.remove, 2)
traced("move up", table.move, 1, 3, 2)
traced("move down", table.move, 2, 4, 1)
traced("concat", table.concat)
traced("unpack", table.unpack)
traced("sort", table.sort)

-- A hole in the array part still consults __index.
local holed = setmetatable({"a", nil, "c"}, {__index = function(_, i) return i end})
print(table.concat(holed, "", 1, 3), table.unpack(holed, 1, 3))
try(table.insert, setmetatable({}, {__len = function() return "long" end}), 1)
try(table.concat, "text")
