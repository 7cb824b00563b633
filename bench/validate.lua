-- Checks requests against a schema and applies them as transactions, using pcall and error.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local Invalid = {}
Invalid.__index = Invalid
function Invalid:__tostring() return self.path .. ": " .. self.reason end

local function reject(reason)
  error(setmetatable({ path = "", reason = reason }, Invalid))
end

local function ofType(name)
  return function(value)
    if type(value) ~= name then reject(name .. " expected, got " .. type(value)) end
  end
end

local function between(low, high)
  local isNumber = ofType("number")
  return function(value)
    isNumber(value)
    if value < low or value > high then reject("out of range") end
  end
end

local function anyOf(first, second)
  return function(value)
    if not pcall(first, value) then second(value) end
  end
end

local function record(fields)
  local isTable = ofType("table")
  return function(value)
    isTable(value)
    for _, field in ipairs(fields) do
      local ok, problem = pcall(field.check, value[field.name])
      if not ok then
        problem.path = "." .. field.name .. problem.path
        error(problem)
      end
    end
  end
end

local party = record({
  { name = "account", check = between(1, 100) },
  { name = "memo", check = anyOf(ofType("string"), ofType("nil")) },
})
local transfer = record({
  { name = "from", check = party }, { name = "to", check = party },
  { name = "amount", check = between(1, 900) },
})

local balances = {}
for account = 1, 97 do balances[account] = 1000 end

local function apply(request)
  transfer(request)
  local from, to = request.from.account, request.to.account
  assert(from ~= to, "same account")
  local left = balances[from] - request.amount -- a run-time error for a closed account
  if left < 0 then error("insufficient funds", 0) end
  balances[to] = balances[to] + request.amount
  balances[from] = left
  return left
end

local function describe(problem)
  return getmetatable(problem) == Invalid and tostring(problem) or "refused"
end

local memos = { "rent", "food", "gift", "loan", "fees", "fuel", "book", 7 }
local function someParty()
  return { account = kit.random(104), memo = kit.random(4) > 1 and kit.pick(memos) or nil }
end

for _ = 1, kit.scaled(130000) do
  local ok, result = xpcall(apply, describe, { from = someParty(), to = someParty(), amount = kit.random(1000) })
  kit.mix(ok and result or #result)
end
kit.finish()
