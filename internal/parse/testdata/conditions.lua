local a, b, c

local function compare(x, y)
  return x == y, x ~= 1, 1.0 == x, x == "s", nil == x, x == 1000.0,
    x < y, x >= y, x < 1, 1 < x, x <= 2.0, x >= -127, x > 129, 1 < 1e10
end

a = b and c
a = a or b
a = b and c or a
a = not b and not (c or a)
a = b < c or a
a = (b or c).x
a = b[b == c]
a = true and nil or false

if a then b() elseif not b then c() elseif nil then a() else return end
while a and b do if c then break end if a then break; else b() end end
while nil do end
repeat local x = a until x or b
