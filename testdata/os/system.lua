-- Files, commands, the environment and the locale.
local name = os.tmpname()
print(io.open(name):read("a") == "", os.rename(name, name .. ".new"), os.remove(name .. ".new"))
print(os.execute("mkdir " .. name), os.remove(name))
print(os.remove("no such file"))
print(os.rename("no such file", "another"))

print(os.execute())
print(os.execute("exit 0"))
print(os.execute("exit 255"))
print(os.execute("kill -KILL $$"))
print(os.execute("no-such-command 2>/dev/null"))

print(os.getenv("NO SUCH VARIABLE"), os.getenv(""), type(os.getenv("PATH")), pcall(os.getenv))

local start = os.clock()
repeat until os.clock() > start
print(math.type(start))

print(os.setlocale(), os.setlocale("POSIX"), os.setlocale("C", "numeric"), os.setlocale("xx_YY"), os.setlocale(nil, "time"))
print(os.setlocale("C.UTF-8", "ctype"), os.setlocale(nil, "ctype"), os.setlocale(nil, "collate"))
local mixed = os.setlocale()
print(mixed)
print(os.setlocale("C"), os.setlocale(mixed) == mixed, os.setlocale("LC_CTYPE=C"))
print(pcall(os.setlocale, "C", "messages"))
print(pcall(os.exit, "x"))
