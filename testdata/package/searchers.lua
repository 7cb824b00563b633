-- package.searchers: the four standard ones, and those of a script.
package.path, package.cpath = "modules/?.lua", "?.so;lib/?.so"

print "-- standard"
for i, searcher in ipairs(package.searchers) do
  print(i, searcher "one")
  print(i, searcher "one.two")
end
local loader, file = package.searchers[2] "plain"
print(loader("a", "b").file, file, package.loaded.plain)

print "-- what goes into the message"
package.preload.odd = "not a function"
package.searchers = {
  package.searchers[1],
  function() end,
  function() return {} end,
  function(name) return "asked for " .. name end,
  function() return 42 end,
  function(name) return name == "odd" and "a zero byte ends it\0all" end,
  function() return ("x"):rep(3) end,
}
print(pcall(require, "odd"))

print "-- a searcher that requires, and collects"
table.insert(package.searchers, function(name)
  if name == "inner" then return end
  local _, problem = pcall(require, "inner")
  package.searchers = nil
  collectgarbage()
  return #problem
end)
print(pcall(require, "outer"))
print(pcall(require, "outer"))

print "-- data for the loader"
package.searchers = {function(name) return function(_, data) return data[1] end, {name .. "!"} end}
local module, data = require "custom"
print(module, data[1])
package.searchers = {}
print(pcall(require, "none"))
