-- show prints values without their addresses, and try runs a program of the probe.
local run = require("probe").run

local function show(...)
  local parts = table.pack(...)
  for i = 1, parts.n do
    local kind = type(parts[i])
    local named = kind == "table" or kind == "function" or kind == "userdata" or kind == "thread"
    parts[i] = named and kind or kind == "string" and ("%q"):format(parts[i]) or tostring(parts[i])
  end
  print(table.concat(parts, " "))
end

local function try(program, ...)
  io.write(program, " --> ")
  show(pcall(run, program, ...))
end

return { show = show, try = try }
