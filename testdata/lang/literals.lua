-- Numerals, strings, comments, and the syntax errors that each can have.
local h = dofile("helper.lua")

h.runLines [=====[
  return 0xA, 0Xa.8, 0x1p-2, 0x.1P4, 1E2, 1e-2, .5, 5., 007, 0e0
  return 9223372036854775807, 9223372036854775808, -9223372036854775808, 0x7fffffffffffffff, 0x10000000000000001, 1e999
  return "\a\b\f\n\r\t\v\\\"\'", '\65\0661\x43', "a\z   b"
  return ("\u{41}\u{e9}\u{20AC}\u{7FFFFFFF}"):byte(1, -1)
  return [[a]], [==[]]]=]]==], --[[ skipped ]] 1 --[==[ ]] ]==] + 1
  ;;; return;
  return 1e
  return 0x
  return 1..2
  return 12a
  return "\q"
  return "\256"
  return "\xg0"
  return "\u{80000000}"
  return "\u41"
  return "open
  return [[open
  return [=x
  --[[ open
  x = = 1
  x
  f() = 1
  local 1
  if x then
  for i = 1 do end
  for a.b in x do end
  return 1; return 2
  x = { 1, 2
  x = a:b
  x = $
  function f() return ... end
  function f(a, ..., b) end
]=====]
h.run("return [[\nfirst\r\nsecond\n\rthird\rfourth]], 'a\\\nb'")
h.run("\r\n\n\r\r\nerror('where')")
h.run("local t = {\n1,\n2\nx = 1")
