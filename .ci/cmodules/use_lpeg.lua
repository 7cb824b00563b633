local lpeg = require "lpeg"
local P, R, S, V, C, Cc, Cf, Cg, Cp, Cs, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cc, lpeg.Cf, lpeg.Cg, lpeg.Cp, lpeg.Cs, lpeg.Ct

local function apply(a, operator, b) return load(("return %d %s %d"):format(a, operator, b))() end
local calculator = P {
  "sum",
  sum = Cf(V "product" * Cg(C(S "+-") * V "product") ^ 0, apply),
  product = Cf(V "atom" * Cg(C "*" * V "atom") ^ 0, apply),
  atom = R "09" ^ 1 / tonumber + "(" * V "sum" * ")",
}
print(calculator:match "2*(3+4)-5", calculator:match(("("):rep(60) .. "1" .. ("+1)"):rep(60)), calculator:match "x")

local word = C(R "az" ^ 1)
local fields = Cf(Ct "" * (Cg(word * "=" * word) * P "," ^ -1) ^ 0, rawset):match "a=b,key=value"
print(fields.a, fields.key, select("#", (word * " ") :match "one "), #Ct((Cp() * 1) ^ 0):match(("x"):rep(3000)))

local shouted = Cs((word / string.upper + P " " / "_" + 1) ^ 0):match(("some words, "):rep(500))
print(#shouted, shouted:sub(-24))
print(lpeg.Cmt(word, function(_, at, w) return #w > 2 and at, w:reverse() end):match "abc", (Cc(1, nil, 3)):match "")

print(pcall(lpeg.match, word / function() error("from a capture", 0) end, "abc"))
print(pcall(P, { "a", a = V "a" * "x" }))
print(pcall(lpeg.match, P { "a", a = "(" * V "a" * ")" + "" }, ("("):rep(1000)))
print(coroutine.wrap(pcall)(lpeg.match, word / coroutine.yield, "abc"))
print(require("re").gsub("hello world", "[aeiou]", "<%0>"))
