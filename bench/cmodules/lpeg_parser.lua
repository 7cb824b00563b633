-- Parses expressions into trees with an LPeg grammar that calls Lua at each node.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "../lib/kit.lua")
local lpeg = require "lpeg"
local P, R, S, V, C, Cf, Cg, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cf, lpeg.Cg, lpeg.Ct

local function binary(left, operator, right) return { operator, left, right } end

local space = S " " ^ 0
local function chain(operand, operators)
  return Cf(operand * Cg(C(S(operators)) * space * operand) ^ 0, binary)
end
local name = C(R "az" ^ 1) * space
local grammar = P {
  "sum",
  sum = chain(V "product", "+-"),
  product = chain(V "atom", "*/"),
  atom = R "09" ^ 1 / tonumber * space + V "call" + name + "(" * V "sum" * ")" * space,
  call = Ct(Cg(name, "callee") * "(" * V "sum" * ("," * space * V "sum") ^ 0 * ")" * space),
} * -1

local words = kit.vocabulary(100)
local function expression(depth)
  local choice = depth == 0 and kit.random(2) or 2 + kit.random(4)
  if choice == 1 then return tostring(kit.random(1000)) end
  if choice == 2 then return kit.pick(words) end
  local a, b = expression(depth - 1), expression(depth - 1)
  if choice == 3 then return ("%s(%s, %s)"):format(kit.pick(words), a, b) end
  return (choice == 4 and "(%s %s %s)" or "%s %s %s"):format(a, kit.pick { "+", "-", "*", "/" }, b)
end

local function size(tree)
  local n = 1
  for i = 1, type(tree) == "table" and #tree or 0 do
    n = n + size(tree[i])
  end
  return n
end

local sources = {}
for i = 1, 300 do
  sources[i] = expression(5)
end
for _ = 1, kit.scaled(80) do
  for _, source in ipairs(sources) do
    kit.mix(size(grammar:match(source)))
  end
end
kit.finish()
