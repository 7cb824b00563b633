-- package.searchpath
local search = package.searchpath

print(search("plain", "?.x;modules/?.lua;modules/?.y"))
print(search("tree.leaf", "modules/?.lua"))
print(search("tree::leaf", "modules/?.lua", "::"))
print(search("plain.lua", "modules/?", ""))
print(search("plain-lua", "modules/?", "-", "."))
print(search("a.b", "?/?;;x;"))
print(search("?", "?.?"))
print(search("x;modules/plain", "?.lua"))
print(search("a\0b", "?\0;modules/plain.lua"))
print(search("", ""))
print(search(1, 2))
print(#select(2, search(("n"):rep(1000), ("?"):rep(1000) .. ";?")))
print(pcall(search, "name"))
print(pcall(search, {}, "path"))
print(pcall(search, "name", "path", {}))
