-- Replacement by text, table and function.
local function try(f, ...) print(select(2, pcall(f, ...))) end

print(("hello world"):gsub("o", "0"))
print(("hello world"):gsub("(%w+) (%w+)", "%2 %1 (%0) 100%%"))
print(("abc"):gsub("", "-"))
print(("a b  c"):gsub(" *", "_"))
print(("abc"):gsub("()", "%1"))
print(("abc"):gsub(".", "%1%1", 2))
print(("abc"):gsub(".", "x", 0))
print(("aaa"):gsub("^a", 1.5))
print(string.gsub(1231, 1, 9))
print(type((string.gsub(123, "x", "y"))))
print(("$a $b $c"):gsub("%$(%w)", {a = 1, b = false, c = "three"}))
print(("abc"):gsub("()(.)", {"one", [3] = 3.0}))
print(("ab"):gsub(".", setmetatable({}, {__index = function(_, k) return k:upper() end})))
print(("1 22 333"):gsub("%d+", function(n) if #n ~= 2 then return #n end end))

-- Callbacks run other matches, and may evict the pattern in use.
print(("ab=cd; ef=gh"):gsub("(%w+)=(%w+)", function(k, v)
  for i = 1, 2000 do (" "):rep(600):find("(x)" .. i) end
  collectgarbage()
  return v:gsub("(.)(.)", "%2%1") .. "=" .. k
end))
print(#("word "):rep(50000):gsub("%w+", "<%0>"))

print(("abc"):gsub("x", "%9"))
print(("abc"):gsub("(b", "x"))
try(string.gsub, "abc", "(b", "%1")
try(string.gsub, "abc", "b", "%2")
try(string.gsub, "abc", "b", "%")
try(string.gsub, "abc", "b", "%x")
try(string.gsub, "abc", "b", {b = {}})
try(string.gsub, "abc", "b", function() return true end)
try(string.gsub, "abc", "b")
try(string.gsub, "abc", "b", nil, "many")
try(coroutine.wrap(function() return string.gsub("a", ".", coroutine.yield) end))
local function deeper(s) return (s:gsub(".", deeper)) end
print((select(2, pcall(deeper, "x")):match("stack overflow")))
