-- Splits comma-separated lines, and substitutes words, with LPeg's own captures.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "../lib/kit.lua")
local lpeg = require "lpeg"
local P, R, S, C, Cs, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.C, lpeg.Cs, lpeg.Ct

local field = '"' * Cs((1 - P '"' + P '""' / '"') ^ 0) * '"' + C((1 - S ',\n"') ^ 0)
local record = Ct(field * ("," * field) ^ 0)

local words, lines, capitals = kit.vocabulary(800), {}, {}
for i = 1, 2000 do
  lines[i] = ('%d,%s,"%s ""%s""",%s,%d'):format(
    i, kit.pick(words), kit.sentence(words, 4), kit.pick(words), kit.sentence(words, 2), kit.random(99999))
end
for i = 1, 200 do
  capitals[words[i]] = words[i]:upper()
end
local shout, text = Cs((R "az" ^ 1 / capitals + 1) ^ 0), table.concat(lines, "\n")

for _ = 1, kit.scaled(100) do
  for _, line in ipairs(lines) do
    kit.mix(#record:match(line)[3])
  end
  kit.mix(shout:match(text))
end
kit.finish()
