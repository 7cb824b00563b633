-- Conversions between strings and numbers, and truthiness.
local h = dofile("helper.lua")

h.runLines [[
  return "10" + 1, "10" + 1.0, "1e1" * 1, "0x10" - 0, " 5 " // 2, "7" % "4", "2" ^ "3", "1" / "2", -"2"
  return "9223372036854775807" + 0, "9223372036854775808" + 0, "-9223372036854775808" + 0
  return "0xffffffffffffffffff" + 0, "0x.8p1" + 0, ".5" + 0, "5." + 0, "+3" + 0
  return 1 .. 2, 1.0 .. "", -0.0 .. "", 1e100 .. "", 2 ^ 63 .. "", math.mininteger .. "", 1 / 0 .. ""
  return "" + 1
  return "1 2" + 1
  return "1\0" + 1
  return "inf" + 1
  return "nan" * 1
  return "1e" + 1
  return "0x" + 1
  return {} + "1"
  return "1" + nil
  return -"x"
  return "1" == 1, "1" ~= 1, 0 == false, nil == false, "" == nil
  return "1" < 2
  return 1 .. nil
  return true .. "x"
  local t = { "one" }; return t["1"], t[1], t[1.0]
  return not nil, not false, not 0, not "", not not {}, not (0 / 0)
  return nil and 1, false and 1, 0 and 1, nil or false, false or nil, "" or 1
  local a, b, c = nil, false, 3; return a or b or c, a and b or c, (a or c) and (b or a), not (a or b) and c
  return ("x"):rep("3"), ("abc"):sub("2", 3.0), string.len(1234), math.floor("2.5")
  return ("x"):rep(1.5)
  return ("x"):rep("1.5")
  return #"a\0b", #"", ("a" .. "\0"):byte(1, -1)
]]
