-- Encoding, decoding and positions, strict and lax.
local function try(f, ...) print(select(2, pcall(f, ...))) end

local text = "añ€😀"
print(utf8.char(), utf8.char(97, 0xf1, 0x20ac, 0x1f600) == text, utf8.char(0x7fffffff):byte(1, -1))
print(utf8.codepoint(text, 1, -1))
print(utf8.codepoint(text, 4), select("#", utf8.codepoint(text, 3, 2)))
print(utf8.len(text), utf8.len(text, 4), utf8.len(text, 1, 2), utf8.len(text, 11), utf8.len(text, 3))
print(utf8.len(("plain ascii "):rep(10) .. text), utf8.len(("plain ascii "):rep(10), 2, 50))
for position, code in utf8.codes(text) do print(position, code) end
print(select(2, text:gsub(utf8.charpattern, "")))
for n = -5, 6 do print(n, utf8.offset(text, n), utf8.offset(text, n, 4)) end
print(utf8.offset(text, 0, 9))

for _, bad in ipairs{"\x80", "\xc0\x80", "\xe2\x82", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xf8\x88\x80\x80\x80", "\xfe\x80\x80\x80\x80\x80\x80"} do
  print((utf8.len("a" .. bad, 1, -1, true)), utf8.len("a" .. bad))
end
for _, code in utf8.codes("\u{d800}\u{7fffffff}", true) do print(code) end

try(utf8.char, -1)
try(utf8.char, 65, 0x80000000)
try(utf8.codepoint, "\xff")
try(utf8.codepoint, "a", 0)
try(utf8.codepoint, "a", 1, 2)
try(utf8.len, "a", 3)
try(utf8.len, "a", 1, 2)
try(utf8.offset, text, 1, 3)
try(utf8.offset, text, 1, 12)
try(utf8.codes, "\x80")
try(utf8.codes("a\x80"))
