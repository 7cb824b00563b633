-- Scans, parses, folds, prints and evaluates programs in a small language.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local keywords = { let = true, ["if"] = true, ["else"] = true, loop = true }

local function scan(source)
  local tokens, pos, line = {}, 1, 1
  while pos <= #source do
    local c = source:sub(pos, pos)
    local text, kind = c, nil
    if c == "\n" then
      line = line + 1
    elseif c:find("%d") then
      text, kind = source:match("^%d+", pos), "number"
    elseif c:find("[%a_]") then
      text = source:match("^[%w_]+", pos)
      kind = keywords[text] and text or "name"
    elseif c ~= " " then
      kind = c
    end
    if kind then tokens[#tokens + 1] = { kind = kind, text = text, line = line } end
    pos = pos + #text
  end
  tokens[#tokens + 1] = { kind = "eof", line = line }
  return tokens
end

local Parser = {}
Parser.__index = Parser
local precedence = { ["<"] = 1, ["+"] = 2, ["-"] = 2, ["*"] = 3 }

function Parser:peek() return self.tokens[self.pos].kind end

function Parser:accept(kind)
  local token = self.tokens[self.pos]
  if token.kind ~= kind then return nil end
  self.pos = self.pos + 1
  return token
end

function Parser:expect(kind)
  return self:accept(kind) or error(kind .. " expected at line " .. self.tokens[self.pos].line)
end

function Parser:operand()
  if self:accept("(") then
    local inner = self:expression(0)
    self:expect(")")
    return inner
  end
  local number = self:accept("number")
  if number then return { tag = "Number", value = tonumber(number.text) } end
  return { tag = "Name", name = self:expect("name").text }
end

function Parser:expression(limit)
  local left = self:operand()
  while (precedence[self:peek()] or 0) > limit do
    local op = self:expect(self:peek()).kind
    left = { tag = "Binary", op = op, left, self:expression(precedence[op]) }
  end
  return left
end

function Parser:statement()
  if self:accept("if") then
    return { tag = "If", self:expression(0), self:block(), self:accept("else") and self:block() }
  elseif self:accept("loop") then
    return { tag = "Loop", count = tonumber(self:expect("number").text), self:block() }
  end
  self:expect("let")
  local name = self:expect("name").text
  self:expect("=")
  return { tag = "Let", name = name, self:expression(0) }
end

function Parser:block()
  local block = { tag = "Block" }
  self:expect("{")
  while not self:accept("}") do table.insert(block, self:statement()) end
  return block
end

local function apply(op, a, b)
  if op == "+" then return (a + b) % 10007
  elseif op == "-" then return (a - b) % 10007
  elseif op == "*" then return a * b % 10007 end
  return a < b and 1 or 0
end

local function fold(node)
  for i, child in ipairs(node) do node[i] = fold(child) end
  if node.tag == "Binary" and node[1].tag == "Number" and node[2].tag == "Number" then
    return { tag = "Number", value = apply(node.op, node[1].value, node[2].value) }
  end
  return node
end

local function render(node)
  if node.tag == "Number" then return tostring(node.value) end
  if node.tag == "Name" then return node.name end
  local parts = { node.op or node.name or node.tag:lower() }
  for _, child in ipairs(node) do parts[#parts + 1] = render(child) end
  return "(" .. table.concat(parts, " ") .. ")"
end

local rules = {}
local function eval(node, env) return rules[node.tag](node, env) end
function rules.Number(node) return node.value end
function rules.Name(node, env) return env[node.name] or 1 end
function rules.Binary(node, env) return apply(node.op, eval(node[1], env), eval(node[2], env)) end
function rules.Let(node, env) env[node.name] = eval(node[1], env) end
function rules.Block(node, env) for i = 1, #node do eval(node[i], env) end end
function rules.Loop(node, env) for _ = 1, node.count do eval(node[1], env) end end
function rules.If(node, env)
  local branch = node[eval(node[1], env) % 2 + 2]
  if branch then eval(branch, env) end
end

local names, operators = kit.vocabulary(20), { " + ", " - ", " * ", " + ", " < " }

local function someExpression(depth)
  if depth == 0 or kit.random(4) == 1 then
    return kit.random(2) == 1 and kit.pick(names) or tostring(kit.random(999))
  end
  local text = someExpression(depth - 1) .. kit.pick(operators) .. someExpression(depth - 1)
  return kit.random(3) == 1 and "(" .. text .. ")" or text
end

local function someBlock(depth)
  local lines = {}
  for i = 1, 4 do
    local choice = depth > 0 and kit.random(3)
    if choice == 1 then
      lines[i] = "if " .. someExpression(2) .. someBlock(depth - 1) .. " else" .. someBlock(depth - 1)
    elseif choice == 2 then
      lines[i] = "loop " .. kit.random(5) .. someBlock(depth - 1)
    else
      lines[i] = "let " .. kit.pick(names) .. " = " .. someExpression(3)
    end
  end
  return " {\n" .. table.concat(lines, "\n") .. "\n}"
end

local sources = {}
for i = 1, 10 do sources[i] = someBlock(3) end
for round = 1, kit.scaled(50) do
  local parser = setmetatable({ tokens = scan(sources[round % #sources + 1]), pos = 1 }, Parser)
  local tree, env = fold(parser:block()), { [names[1]] = round }
  eval(tree, env)
  kit.mix(render(tree))
  for _, name in ipairs(names) do kit.mix(env[name] or 0) end
end
kit.finish()
