-- Packing and unpacking binary data.
local function try(f, ...) print(select(2, pcall(f, ...))) end

local function roundTrip(format, ...)
  local data = format:pack(...)
  print((data:gsub(".", function(c) return ("%02x"):format(c:byte()) end)), format:unpack(data))
end

roundTrip("<bBhH", -1, 255, -2, 65535)
roundTrip(">i3I5i16", -2, 1 << 32, -3)
roundTrip("<f>d", 0.5, -1.25)
roundTrip("z s1 >s2", "zero", "one", 22)
roundTrip("!4 b i8 b Xi4 x", 1, 2, 3)
print(#("c5"):pack("ab"), #("c70000"):pack(""), ("c2"):unpack("abcd", -2))
print(("!bd"):packsize(), ("i3c10"):packsize(), ("!4i4"):unpack("....\1\0\0\0", 2))

try(string.pack, "b", 128)
try(string.pack, "xB", -1)
try(string.pack, "i")
try(string.pack, "c1", "ab")
try(string.pack, "s1", ("x"):rep(256))
try(string.pack, "z", "\0")
try(string.pack, "i17", 1)
try(string.pack, "!4i3", 1)
try(string.pack, "X")
try(string.packsize, "s")
try(string.unpack, "i4", "abc")
try(string.unpack, "s1", "\5abc")
try(string.unpack, "z", "abc")
try(string.unpack, "<i9", ("\1"):rep(9))
try(string.unpack, "b", "a", 3)
try(string.unpack, ("b"):rep(1100000), ("b"):rep(1100000))
