-- Printing helpers for the language tests. Nothing they print depends on addresses.
local helper = {}

local function text(value)
  local kind = type(value)
  if kind == "string" then return (("%q"):format(value):gsub("\\\n", "\\n")) end
  if kind == "table" or kind == "function" or kind == "thread" or kind == "userdata" then
    return "<" .. (kind == "table" and rawget(value, "name") or kind) .. ">"
  end
  return tostring(value)
end

-- list renders values; a table appears as its field "name".
function helper.list(...)
  local parts = table.pack(...)
  for i = 1, parts.n do parts[i] = text(parts[i]) end
  return table.concat(parts, ", ")
end

function helper.show(label, ...)
  print(label .. ": " .. helper.list(...))
end

local function outcome(label, ok, ...)
  helper.show(ok and label or label .. " fails", ...)
end

-- try shows what a call returns or raises.
function helper.try(label, f, ...)
  outcome(label, pcall(f, ...))
end

-- run shows what a piece of source returns or raises, or why it does not compile.
function helper.run(source, ...)
  local label = source:gsub("%s+", " ")
  local chunk, problem = load(source, "=src", "t", setmetatable({}, { __index = _G }))
  if chunk then outcome(label, pcall(chunk, ...)) else helper.show(label .. " is rejected", problem) end
end

-- runLines runs each line of a text as a chunk of its own.
function helper.runLines(lines, ...)
  for line in lines:gmatch("%S[^\n]*") do helper.run(line, ...) end
end

-- grid prints f(a, b) for every pair of values, a row for each a; "!" is an error.
function helper.grid(title, values, f)
  print(title)
  for _, a in ipairs(values) do
    local row = {}
    for i, b in ipairs(values) do
      local ok, result = pcall(f, a, b)
      row[i] = not ok and "!" or result ~= result and "nan" or tostring(result)
    end
    print("", (a ~= a and "nan" or text(a)) .. ":", table.concat(row, " "))
  end
end

-- closer returns a value that reports being closed and then calls action, if any.
function helper.closer(name, action)
  return setmetatable({ name = name }, { __close = function(_, problem)
    helper.show("  close " .. name, problem)
    if action then action() end
  end })
end

return helper
