-- Exercises the parts of Debian's lua-penlight that need no C module. The output must be the same as under lua5.4.
package.cpath = ""
local pl = setmetatable({}, { __index = function(_, name) return (require("pl." .. name)) end })
local function show(value) print(pl.pretty.write(value, "")) end

local Animal = pl.class()
function Animal:_init(name) self.name = name end
function Animal:__tostring() return self.name .. " says " .. self:sound() end
local Cat = pl.class(Animal)
function Cat:sound() return "meow" end
print(Cat("Tom"), Cat("Tom"):is_a(Animal))

print(pl.List.range(1, 10):filter(function(n) return n % 2 == 0 end):map("*", 1.5):reverse():slice(2, -1))
print(pl.List(pl.Set.values(pl.Set({ 1, 2, 3 }) * pl.Set({ 2, 3, 4 }))):sort())
print(pl.OrderedMap({ { z = 1 }, { a = 2 } }))
show(pl.tablex.deepcopy({ 1, { 2, { 3 } }, key = "value" }))
show(pl.pretty.read("{ 1, 0x10, nested = { 'a' } }"))
show(pl.array2d.transpose({ { 1, 2 }, { 3, 4 } }))
show(pl.seq.copy(pl.seq.map(string.upper, pl.seq.list({ "a", "b" }))))
show(pl.comprehension.new()("x * y for x = 1, 3 for y = 1, x")())
for order in pl.permute.order_iter({ 1, 2, 3 }) do io.write(table.concat(order), " ") end

print(pl.stringx.title("a tale of two tables"), pl.stringx.center("x", 7, "*"), pl.stringx.split("a,b,,c", ","))
print(pl.stringx.fill(("several words "):rep(8), 30))
print(pl.template.substitute("# for i = 1, 2 do\nline $(i) of $(name)\n# end\n", { name = "two" }))
for kind, value in pl.lexer.lua("local s = [[x]] .. 1e3 -- note") do io.write(kind, "=", tostring(value), " ") end
print(pl.xml.tostring(pl.xml.parse("<a n='1'><b>x &amp; y</b><c/></a>", false, true), "", " "))
show(pl.config.read(pl.stringio.open("[net]\nport = 80\nnames = a,b\n")))
show(pl.data.read(pl.stringio.open("x,y\n1,2.5\n3,4.5\n")):column_by_name("y"))
print(pl.url.quote("a b/é"), pl.utils.string_lambda("|x| x // 2")(9), pl.pretty.number(1234567, "T"))
print(pcall(pl.utils.assert_arg, 1, 5, "string"))
