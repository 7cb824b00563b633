local lfs = require "lfs"

local root = os.tmpname()
assert(os.remove(root) and lfs.mkdir(root) and lfs.chdir(root))
for i = 1, 30 do
  assert(lfs.mkdir("d" .. i))
  assert(io.open(("d%d/f"):format(i), "w")):write(("x"):rep(i)):close()
end

local names = {}
for name in lfs.dir "." do
  local size = lfs.attributes(name .. "/f", "size")
  names[#names + 1] = size and name .. "=" .. size
end
table.sort(names)
print(table.concat(names, " "))

print(lfs.link("d1/f", "link", true), lfs.symlinkattributes("link").target, lfs.attributes("link").mode)
print(lfs.touch("link", 1000, 2000), lfs.attributes("d1/f").modification)
print(lfs.mkdir "d1")
print(pcall(lfs.dir, "missing"))
print(pcall(lfs.attributes, ".", "colour"))

local f = assert(io.open("d2/f", "r+"))
f:write "a"
print(lfs.lock(f, "w"), f:write "bc" == f, f:seek "set", f:read "a", lfs.unlock(f), f:close())
print(pcall(lfs.lock, f, "w"))
print(pcall(lfs.lock, {}, "w"))

assert(lfs.chdir "/" and os.execute("rm -r " .. root))
