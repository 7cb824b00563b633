-- What the generated cases run on. Returns a function that runs one case.
-- Nothing here prints an address or depends on the order of string keys.
local base = {}
for name, value in pairs(_G) do base[name] = value end

local MAX_SHOWN = 48
local names = setmetatable({}, { __mode = "k" })
local fuel, signedNaN, tracing

local function numeral(n)
  if math.type(n) == "integer" then return tostring(n) end
  if n ~= n then return signedNaN and tostring(n) or "nan" end
  return ("%.17g"):format(n) .. "f"
end

local function keyOrder(a, b)
  if type(a) ~= type(b) then return type(a) < type(b) end
  if type(a) == "boolean" then return b and not a end
  return a < b
end

-- text looks at tables without metamethods and without "#", which would move their length hint.
local function text(value, depth)
  local kind = type(value)
  if kind == "number" then return numeral(value) end
  if kind == "string" then return (("%q"):format(value):gsub("\n", "n")) end
  if kind == "nil" or kind == "boolean" then return tostring(value) end
  if kind ~= "table" or names[value] or depth == 0 then return "<" .. (names[value] or kind) .. ">" end
  local keys, parts = {}, {}
  for key in next, value do keys[#keys + 1] = key end
  table.sort(keys, keyOrder)
  fuel = fuel - #keys // 10 -- or showing a growing table in a loop takes minutes
  for i = 1, math.min(#keys, MAX_SHOWN) do
    parts[i] = text(keys[i], 0) .. "=" .. text(rawget(value, keys[i]), depth - 1)
  end
  return "{" .. table.concat(parts, ",") .. "}"
end

local function show(...)
  local values, parts = table.pack(...), {}
  for i = 1, math.min(values.n, MAX_SHOWN) do parts[i] = text(values[i], 2) end
  io.write(values.n, ": ", table.concat(parts, " "), "\n")
end

-- How much work show does depends on the hash seed, so hooks must not see it.
local function emit(...)
  if tracing then coroutine.wrap(show)(...) else show(...) end
  return ...
end
base.emit = emit

function base.try(f, ...) emit(pcall(f, ...)) end

-- exactly is try that also shows the sign of a NaN.
function base.exactly(f)
  signedNaN = true
  emit(pcall(f))
  signedNaN = false
end

-- tick starts every loop body and function, so that any program ends.
function base.tick()
  fuel = fuel - 1
  if fuel < 0 then error("out of fuel", 0) end
end

-- clip keeps strings from doubling in loops, and the sign of a NaN out of them.
function base.clip(value)
  return type(value) == "string" and value:gsub("%-nan", "nan"):sub(-48) or value
end

function base.pause(...)
  if coroutine.isyieldable() then return coroutine.yield(...) end
  return ...
end

-- drive runs f as a coroutine to its end.
function base.drive(f, ...)
  local co = coroutine.create(f)
  emit(coroutine.resume(co, ...))
  while coroutine.status(co) == "suspended" do emit(coroutine.resume(co, fuel % 5, "resumed")) end
  emit(coroutine.close(co))
end

local function copy(t)
  local new = {}
  for key, value in next, t do new[key] = value end
  return new
end
base.copy = copy

-- order lists the keys of t as a traversal meets them.
function base.order(t)
  local keys = {}
  for key in pairs(t) do keys[#keys + 1] = key end
  return table.concat(keys, " ")
end

-- collect gathers what an iterator gives.
function base.collect(...)
  local all = {}
  for a, b, c in ... do
    all[#all + 1] = { a, b, c }
    if #all == MAX_SHOWN then break end
  end
  return all
end

-- object returns a value whose metamethods report their arguments and then
-- return result, or first yield or fail. The bits of mask select the events.
local events = {
  "index", "newindex", "call", "add", "sub", "mul", "div", "mod", "pow", "idiv", "unm",
  "band", "bor", "bxor", "shl", "shr", "bnot", "concat", "len", "eq", "lt", "le", "close",
}
function base.object(name, mask, manner, result)
  local mt = { __name = name, __tostring = function() return name end }
  for i, event in ipairs(events) do
    mt["__" .. event] = mask >> i - 1 & 1 == 1 and function(...)
      emit(name, event, ...)
      if manner == "yields" then base.pause(event) elseif manner == "fails" then error(name .. " fails", 2) end
      return result, "extra"
    end or nil
  end
  local object = setmetatable({}, mt)
  names[object] = name
  return object
end

-- proxy stands for a list, and reports each access to it.
function base.proxy(list)
  return setmetatable({}, {
    __index = function(_, i) emit("get", i) return list[i] end,
    __newindex = function(_, i, value) emit("set", i, value) list[i] = value end,
    __len = function() emit("length") return #list end,
  })
end

-- traced runs f under a hook, and shows the events in the case's own code.
function base.traced(mask, count, f)
  local seen = {}
  local co = coroutine.create(f)
  debug.sethook(co, function(event, line)
    local info = debug.getinfo(2, "Slnt")
    local place = info.what == "C" and debug.getinfo(3, "S") or info
    if #seen < 2000 and place.source == "=case" then
      seen[#seen + 1] = line or ("%s:%s:%s:%d"):format(event, info.namewhat, info.name, info.currentline)
    end
  end, mask, count)
  tracing = true
  repeat emit(coroutine.resume(co, 1, 2)) until coroutine.status(co) == "dead"
  tracing = false
  io.write(table.concat(seen, " "), "\n")
end

-- locals shows the named variables of its caller.
function base.locals()
  for i = 1, 255 do
    local name, value = debug.getlocal(2, i)
    if not name then break end
    if not name:find("^%(") then io.write(name, "=", text(value, 0), " ") end
  end
  io.write("\n")
end

-- digest shows a hash of the chunk that source compiles to.
function base.digest(source, strip)
  local chunk, hash = string.dump(assert(load(source, "=source")), strip), 0
  for i = 1, #chunk do hash = hash * 1099511628211 ~ chunk:byte(i) end
  emit(#chunk, hash)
end

-- damage compiles source with a few bytes replaced at a place given in
-- thousandths, and returns the error message if there is one.
function base.damage(source, place, length, replacement)
  local at = #source * place // 1000
  return (select(2, load(source:sub(1, at) .. replacement .. source:sub(at + 1 + length), "=source")))
end

-- note folds values into a hash, which is far cheaper than showing them.
local noted, problems
local function note(...)
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    local kind = math.type(value)
    if kind == "float" then
      value = value ~= value and 1 or ("i8"):unpack(("d"):pack(value)) ~ 2
    elseif not kind then
      local shown = type(value) == "string" and value:gsub("%-nan", "nan") or text(value, 0)
      value = #shown
      for j = 1, #shown do value = value * 31 + shown:byte(j) end
    end
    noted = (noted ~ noted >> 29) * 1099511628211 + value
  end
end
base.note = note

local function conclude(ok, ...)
  debug.sethook()
  note(...)
  local problem = not ok and text(..., 0)
  if problem and not problems[problem] then
    problems[problem] = true
    io.write(problem, " after ", noted, "\n")
  end
end

-- attempt notes what f returns, and shows each error the first time.
function base.attempt(f, ...) conclude(pcall(f, ...)) end

-- frames notes all that can be seen of the case's active functions.
function base.frames()
  for level = 2, 12 do
    local info = debug.getinfo(level, "Slnt")
    if not info or info.what == "main" then break end
    note(info.what, info.currentline, info.name, info.namewhat, info.istailcall)
    for i = 1, info.what == "C" and 0 or 255 do
      local name, value = debug.getlocal(level, i)
      if not name then break end
      if not name:find("^%(") then note(name, value) end
    end
  end
  note((debug.traceback("", 2):match("^[^/]*")))
end

-- poke assigns to a variable of one of the case's active functions.
function base.poke(level, wanted, value)
  local info = debug.getinfo(level + 1, "S")
  for i = 1, info and info.source == "=case" and 255 or 0 do
    local name = debug.getlocal(level + 1, i)
    if name == wanted then debug.setlocal(level + 1, i, value) end
    if not name then break end
  end
end

-- watch notes the next few events, from a hook that is set midway.
function base.watch(mask, events)
  debug.sethook(function(event, line)
    note(event, line)
    events = events - 1
    if events < 0 then debug.sethook() end
  end, mask)
end

-- survivors counts the entries that outlive a collection, in a weak table that fill fills.
function base.survivors(fill)
  local weak, count = setmetatable({}, { __mode = "v" }), 0
  collectgarbage("stop")
  coroutine.wrap(fill)(weak)
  collectgarbage()
  collectgarbage("restart")
  for _ in next, weak do count = count + 1 end
  return count
end

-- An unprotected case may end the process.
return function(name, source, unprotected)
  io.write("#case ", name, "\n"):flush()
  local env = copy(base)
  env._G, env.math, env.table = env, copy(math), copy(table)
  fuel, noted, problems = 1500, 0, {}
  local chunk = assert(load(source, "=case", "t", env))
  if source:find("^%-%-stripped") then chunk = assert(load(string.dump(chunk, true), "=case", "b", env)) end
  if unprotected then chunk() else emit(pcall(chunk)) end
  if noted ~= 0 then io.write("noted ", noted, "\n") end
  io.flush()
end
