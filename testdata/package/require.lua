-- require: what it passes, returns and records.
package.path = "modules/?.lua;modules/?/init.lua"
package.cpath = "modules/?.so"

print "-- files"
for _, name in ipairs {"plain", "tree", "tree.leaf"} do
  local module, where = require(name)
  print(module.name, module.file, where, package.loaded[name] == module)
end
print(select("#", require "plain"), require "string" == string)

print "-- what a loader leaves"
local function try(name, loader)
  package.preload[name] = loader
  print(name, require(name))
  print(name, require(name))
end
try("nothing", function(...) print("loading", ...) end)
try("false", function() print "loading" return false end)
try("stored", function(name) package.loaded[name] = "by hand" end)
try("both", function(name) package.loaded[name] = "by hand" return "returned", "extra" end)
package.preload["12"] = function(name) return type(name) end
print(require(12))
package.preload.cut = function(name) return #name end
print(require "cut\0off")

print "-- failures"
print(pcall(require, "no.such"))
print(pcall(function() require "broken" end))
print(pcall(require, "failing"))
print(package.loaded.broken, package.loaded.failing)
print(pcall(require))
package.preload.yielding = coroutine.yield
print(coroutine.resume(coroutine.create(require), "yielding"))
package.preload.endless = function() return require "endless" end
print(pcall(require, "endless"))

print "-- the library's tables outlive their names"
local library, loaded, preload = package, package.loaded, package.preload
package.loaded, package.preload, package = nil, nil, nil
preload.late = function() return "found" end
print(require "late", loaded.late)
library.cpath = {}
print(pcall(require, "x"))
library.path = nil
print(pcall(require, "x"))
