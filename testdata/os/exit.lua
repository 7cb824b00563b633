-- Closing the state runs what is pending, and buffered output is not lost.
local pending <close> = setmetatable({}, { __close = function() io.write("closed\n") end })
Collected = setmetatable({}, { __gc = function() io.write("collected\n") end })
io.write("buffered\n")
os.exit(true, true)
