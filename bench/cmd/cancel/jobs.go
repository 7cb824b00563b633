package main

// A job runs its setup once, and then its step for ever.
type job struct {
	name, setup, step string
	capInSizes        int64 // the memory cap as a multiple of the size, or zero
}

// builders make data of about size bytes.
const builders = `
local function text(piece) return piece:rep(size // #piece) end
local function list(bytesEach, make)
  local t = {}
  for i = 1, size // bytesEach do t[i] = make(i) end
  return t
end
local function objects(meta) return list(96, function(i) return setmetatable({i}, meta) end) end
local function spin() while true do end end
local x
`

var jobs = []job{
	{name: "empty loop"},
	{name: "pcall", step: `pcall(spin)`},
	{name: "__close", step: `local _ <close> = setmetatable({}, {__close = spin})`},
	{name: "__gc", step: `setmetatable({}, {__gc = spin}) collectgarbage()`},
	{name: "deep recursion", setup: `local function f() return 1 + f() end`, step: `pcall(f)`},
	{name: "many values", setup: `local s = ("a"):rep(900000)`, step: `x = {s:byte(1, -1)}`},
	{name: "long loop body", setup: `local t = list(16, function() return math.random(size // 16) end) x = 1
		local f = load("local t, x = ... while true do " .. ("x = t[x] "):rep(5000) .. "end")`, step: `f(t, 1)`},
	{name: "compiling to native code", setup: `local s = "local t, x = {}, 0 for i = 1, 3000 do " .. ("if t[i] then x = 0 else x = x + #t + i % 7 end "):rep(400) .. "end"`, step: `load(s)()`},

	{name: "pattern: backtracking", step: `("a"):rep(200):find(("a*"):rep(50) .. "b")`},
	{name: "pattern: run", setup: `local s = text("a")`, step: `s:find("^%a*1")`},
	{name: "pattern: giving back", setup: `local s = text("a")`, step: `s:find("^.*b")`},
	{name: "pattern: shortest", setup: `local s = text("a")`, step: `s:find("^.-[bc]")`},
	{name: "pattern: no start", setup: `local s = text("a")`, step: `s:find("%d")`},
	{name: "pattern: no prefix", setup: `local s = text("a")`, step: `s:find("aab%d")`},
	{name: "pattern: balance", setup: `local s = text("(")`, step: `s:find("^%b()")`},
	{name: "pattern: long", setup: `local s = text("a")`, step: `s:find(s) s:match(s)`},
	{name: "pattern: long set", setup: `local p = "[" .. text("a") .. "]"`, step: `("b"):find(p)`},
	{name: "pattern: many items", setup: `local s, p = text("a"), text(".")`, step: `s:find(p)`},
	{name: "plain find", setup: `local s = text("a") local p = s:sub(#s // 2) .. "b"`, step: `s:find("ab", 1, true) s:find(p, 1, true)`},
	{name: "gsub", setup: `local s = text("a")`, step: `s:gsub("a", "%0")`},
	{name: "gsub: long replacement", setup: `local s = text("a") .. "%0"`, step: `("a"):gsub("a", s)`},

	{name: "string: copies", setup: `local s = text("a")`, step: `x = (s .. "b"):sub(2):upper():reverse()`},
	{name: "string: comparison", setup: `local a, b = text("a"), text("a")`, step: `x = a == b and a <= b`},
	{name: "string: key", setup: `local s, t = text("a"), {}`, step: `x = t[s .. "b"]`},
	{name: "string: format", setup: `local s = text("a")`, step: `s:format() string.format("%q", s)`},
	{name: "string: pack", setup: `local s, z = text("x"), "c" .. size`, step: `s:packsize() s:pack() z:pack("") s:unpack(s)`},
	{name: "string: numeral", setup: `local s, blank = text("1"), text(" ")`, step: `tonumber(s) tonumber(s, 2) tonumber(blank)`},
	{name: "string: error", setup: `local s = text("a")`, step: `pcall(function() error(s) end) xpcall(error, debug.traceback, s)`},
	{name: "string: date", setup: `local s = text("%d")`, step: `os.date(s)`},
	{name: "utf8", setup: `local s = text("é")`, step: `utf8.len(s) utf8.offset(s, size // 2)`},
	{name: "utf8: continuations", setup: `local s = "a" .. text("\x80")`, step: `utf8.offset(s, 2) utf8.offset(s, -1) utf8.codes(s)(s, 1)`},

	{name: "load: statements", setup: `local s = text("x = 1 ")`, step: `load(s)`},
	{name: "load: one token", setup: `local s = text("a") local q, c = "x = '" .. s .. "'", "--[[" .. s .. "]]"`, step: `load(q) load(c)`},
	{name: "load: binary", setup: `local f = load(("x = 1 "):rep(size // 32)) local s = string.dump(f)`, step: `load(s) string.dump(f)`},

	{name: "table: list growth", step: `list(16, math.abs)`},
	{name: "table: hash growth", setup: `local t, n = {}, 0`, step: `n = n + 1 t[-n * 7919] = n if n > size // 24 then t, n = {}, 0 end`},
	{name: "table: new strings", setup: `local t = {}`, step: `t[#t + 1] = "s" .. #t if #t > size // 48 then t = {} end`},
	{name: "table: next over holes", setup: `local t = list(16, math.abs) for i = 1, #t do t[i] = nil end`, step: `x = next(t)`},
	{name: "table: pairs over holes", setup: `local t = list(16, math.abs) for i = 1, #t do t[i] = nil end`, step: `for _ in next, t do end`},
	{name: "table: colliding keys", setup: `local t = {} for i = 1, 1 << 14 do t[i * 16383] = i end`, step: `x = t[-16383 << 20] or t[16383 << 30]`},
	{name: "table: shifting", setup: `local t = setmetatable(list(16, math.abs), {})`, step: `table.insert(t, 1, table.remove(t, 1))`},
	{name: "table: concat", setup: `local t = list(16, math.abs)`, step: `table.concat(t)`},
	{name: "sort: floats", setup: `local t = list(16, function() return math.random() end)`, step: `table.sort(t)`},
	{name: "sort: strings", setup: `local t = list(48, tostring)`, step: `table.sort(t)`},
	{name: "sort: order function", setup: `local t = list(16, math.random)`, step: `table.sort(t, function(a, b) return a > b end)`},

	{name: "collector: full", setup: `kept = objects()`, step: `collectgarbage()`},
	{name: "collector: large step", setup: `kept = objects()`, step: `collectgarbage("step", 1 << 30)`},
	{name: "collector: incremental", setup: `kept = objects()`, step: `kept[math.random(#kept)] = {}`},
	{name: "collector: generational", setup: `kept = objects() collectgarbage("generational")`, step: `kept[math.random(#kept)] = {}`},
	{name: "collector: changing mode", setup: `kept = objects()`, step: `collectgarbage("generational") collectgarbage("incremental")`},
	{name: "collector: at the cap", setup: `kept = objects()`, step: `pcall(string.rep, "a", 4 * size)`, capInSizes: 2},
	{name: "collector: weak tables", setup: `kept, weak = objects(), setmetatable({}, {__mode = "k"}) for i, v in ipairs(kept) do weak[v] = kept[i + 1] end`, step: `collectgarbage()`},
	{name: "collector: finalizers", setup: `kept = objects({__gc = type})`, step: `collectgarbage()`},
	{name: "collector: Go functions", setup: `kept = list(160, function() return ("a"):gmatch("a") end)`, step: `collectgarbage()`},
	{name: "collector: coroutines", setup: `kept = list(800, function() return coroutine.wrap(print) end)`, step: `collectgarbage()`},

	{name: "waiting: input", step: `io.read()`},
	{name: "waiting: command", step: `os.execute("sleep 1")`},
	{name: "waiting: command's output", step: `io.popen("sleep 1"):read()`},
	{name: "waiting: command's input", setup: `local s = text("a")`, step: `io.popen("sleep 1", "w"):write(s)`},
	{name: "waiting: command's end", step: `io.popen("sleep 1"):close()`},
	{name: "writing", setup: `local s = text("a")`, step: `io.write(s)`},
}
