-- Exercises Debian's lua-unit, failures and stack traces too. The output must be the same as under lua5.4.
local lu = require("luaunit")

-- Its reports carry the date and durations.
os.clock, os.date = function() return 0 end, function() return "today" end

TestStack = {}
function TestStack:setUp() self.stack = { 1, 2, 3 } end
function TestStack:testPop() lu.assertEquals(table.remove(self.stack), 3) end
function TestStack:testItems() lu.assertItemsEquals(self.stack, { 3, 1, 2 }) end
function TestStack:testFloats() lu.assertAlmostEquals(0.1 + 0.2, 0.3, 1e-9) lu.assertMinusZero(-0.0) end
function TestStack:testMessage() lu.assertErrorMsgContains("got no value", table.insert) end
function TestStack:testPattern() lu.assertStrMatches("lua 5.4", "%a+ %d%.%d") end
function TestStack:testSkipped() lu.skip("on purpose") end
function TestStack:testFails() lu.assertEquals({ a = self.stack }, { a = { 1, 2, 4 } }) end
function TestStack:testRaises() return self.missing.field end

for _, format in ipairs({ "text", "tap" }) do
  print("not successful:", lu.LuaUnit.new():runSuite("--verbose", "--output", format, "TestStack"))
end
