-- A signal handler may set a hook.
local probe = require "probe"

probe.ring_in(0)
print(rung)
for _ = 1, 10 do
  rung = false
  probe.ring_in(2000)
  repeat local _ = {} until rung
end
print(rung)
