-- Variable arguments and variable results.
local h = dofile("helper.lua")

local cases = [[
  return ...
  return select("#", ...), (...)
  local a, b = ...; return a, b
  return ..., "end"
  return "start", ...
  return #{ n = 1, ... }, table.pack(...).n
  return (function(a, b, ...) return a, b, select("#", ...), ... end)(...)
  return (function(a, b) return a, b end)(...)
  return select(-1, "only", ...)
  return select(3, ...)
  return select(-3, ...)
  local o = { m = function(self, ...) return select("#", ...) end }; return o:m(...)
  return setmetatable({}, { __call = function(_, ...) return ... end })(...)
  return coroutine.wrap(function(...) return coroutine.yield(...) end)(...)
  return debug.getlocal(1, -2)
]]
for _, arguments in ipairs({ table.pack(), table.pack(nil), table.pack(1, 2), table.pack(1, nil, 3, nil) }) do
  h.show("with", table.unpack(arguments, 1, arguments.n))
  h.runLines(cases, table.unpack(arguments, 1, arguments.n))
end

local function reverse(first, ...)
  if select("#", ...) == 0 then return first end
  local rest = { reverse(...) }
  rest[#rest + 1] = first
  return table.unpack(rest)
end
h.show("reverse", reverse(1, 2, 3, 4, 5))

local function build(n, ...)
  if n == 0 then return ... end
  return build(n - 1, n, ...)
end
h.show("many", select("#", build(300)), select(299, build(300)))
h.show("parameters can change", (function(a, ...) a = "new" return a, ... end)("old", "rest"))
h.try("select 0", select, 0)
h.try("select text", select, "x")
