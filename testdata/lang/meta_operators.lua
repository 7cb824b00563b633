-- Metamethods of operators: which is chosen, what it gets, what becomes of its result.
local h = dofile("helper.lua")

local operators = {
  { "+", "add" }, { "-", "sub" }, { "*", "mul" }, { "/", "div" }, { "%", "mod" }, { "^", "pow" }, { "//", "idiv" },
  { "&", "band" }, { "|", "bor" }, { "~", "bxor" }, { "<<", "shl" }, { ">>", "shr" }, { "..", "concat" },
}
local function object(name, ...)
  local mt = {}
  for _, event in ipairs({ ... }) do
    mt["__" .. event] = function(...) return name .. "." .. event .. "(" .. h.list(...) .. ")", "dropped" end
  end
  return setmetatable({ name = name }, mt)
end

for _, pair in ipairs(operators) do
  local op, event = table.unpack(pair)
  local uses = load((("local a, b, p = ... return a @ b, b @ a, p @ a, a @ 1, 1 @ a, a @ -1, a @ 1000, 2.5 @ a, a @ '3', '3' @ a, nil @ a"):gsub("@", { ["@"] = op })))
  print(uses(object("a", event), object("b", event), { name = "plain" }))
end
local u = object("u", "unm", "bnot", "len")
print(-u, ~u, #u, rawlen(u))

local c = setmetatable({ name = "c" }, { __concat = function(a, b) h.show("  concat", a, b) return "R" end })
h.show("concat goes from the right", "a" .. "b" .. c .. 1 .. 2)
h.show("twice", c .. "x" .. c .. "y")

local function comparable(name, result)
  local function reporter(event) return function(a, b) h.show("  " .. name .. "." .. event, a, b) return result end end
  return setmetatable({ name = name }, { __eq = reporter("eq"), __lt = reporter("lt"), __le = reporter("le") })
end
local yes, no, plain = comparable("yes", 0), comparable("no", nil), { name = "plain" }
h.show("eq", yes == no, no == yes, plain == yes, yes ~= no)
h.show("eq is not asked", no == no, yes == 1, yes == "yes", yes == io.stdout, rawequal(yes, no))
h.show("order", yes < no, yes > no, yes <= no, yes >= no)
h.show("order with constants", yes < 1, 1 < yes, no >= 2.0, 1000 >= no, "s" <= yes)

h.runLines [[
  local t = setmetatable({}, { __lt = function() return false end }); return t <= t
  local t = setmetatable({}, { __le = function() return true end }); return t < t
  local mt = {}; local t = setmetatable({}, mt); local before = #t; mt.__len = function() return "late" end; local during = #t; mt.__len = nil; return before, during, #t
  local mt = {}; local a, b = setmetatable({}, mt), {}; local before = a == b; rawset(mt, "__eq", function() return true end); return before, a == b
  return setmetatable({}, setmetatable({}, { __index = { __add = print } })) + 1
  return setmetatable({}, { __add = setmetatable({}, { __call = function(_, _, n) return n end }) }) + 7
  return setmetatable({ 1, 2 }, { __len = rawlen, __sub = rawequal }) - 1
  return setmetatable({}, { __add = function() end }) + 1
  return setmetatable({}, { __add = "text" }) + 1
  return setmetatable({}, { __mul = function() error("inside") end }) * 1
  return 1.5 | setmetatable({}, { __bor = function(a) return a end })
]]
