-- require and package.loadlib.
local probe, lib = require "probe", dofile "lib/show.lua"
local run, show = probe.run, lib.show

local file = package.searchpath("probe", package.cpath)
local function hidden(message) return (message:gsub(file:gsub("%p", "%%%0"), "FILE")) end

show((require "probe.inner"), select(2, require "probe.inner"))
package.path, package.cpath = "", file
show((require "probe.inner-v2"), (require "old-probe.inner"))
print(hidden(select(2, pcall(require, "missing"))):match "^[^\n]*")
package.cpath = file:gsub("probe%.so$", "?.so")
print(hidden(select(2, pcall(require, "probe.missing"))):match "no module.*")

print(package.loadlib(file, "*"), package.loadlib(file, "luaopen_probe")().run == run)
print(select(3, package.loadlib(file, "missing")), select(3, package.loadlib("./missing.so", "*")))
print(select(3, package.loadlib("./loading.lua", "*")))
