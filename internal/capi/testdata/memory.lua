-- Under a limit, each way of allocating from C ends in an error that can be caught.
local probe = require "probe"

for _, make in ipairs {
  function() return probe.run "createtable 4 2" end,
  function() return probe.run "newuserdata 3000 1" end,
  function(i) return probe.join(20, i, "padding") end,
  function() return probe.join(1 << 30, ("x"):rep(1000)) end,
} do
  print(pcall(function()
    local kept = {}
    for i = 1, math.huge do kept = { kept, (make(i)) } end
  end))
  collectgarbage()
end
os.execute "echo went on"
