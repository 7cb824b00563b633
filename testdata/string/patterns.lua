-- find, match and gmatch. Each case is repeated, since patterns are compiled only when they recur.
local function try(f, ...) print(select(2, pcall(f, ...))) end

local function show(f, ...)
  local function once(...)
    local results = table.pack(pcall(f, ...))
    for i = 1, results.n do results[i] = tostring(results[i]) end
    return table.concat(results, " | ", 2)
  end
  local first = once(...)
  for _ = 1, 100 do assert(once(...) == first) end
  print(first)
end

local function all(...)
  local found = {}
  for a, b in string.gmatch(...) do found[#found + 1] = "<" .. a .. (b and "," .. b or "") .. ">" end
  return table.concat(found)
end

show(string.find, "a.b", ".", 1, true)
show(string.find, "f(x)", "x)")
show(string.match, "f(x)", "x)")
show(string.find, "abc", "", 4)
show(string.find, "abc", "", 5)
show(string.find, "abcabc", "^(a)()", -3)
show(string.match, "  two words\t", "^%s*(.-)%s*$")
show(string.match, "on 2031-07-19.", "(%d+)-(%d+)-(%d+)")
show(string.match, [[say "it's" now]], "([\"'])(.-)%1")
show(string.match, "g(a, (b)) c", "%w+%b()")
show(string.match, "dir/sub/name.tar.gz", "^(.*)/(.-)%.([^.]*)$")
show(all, "a,,b,", "[^,]*")
show(all, "k=v, x=y", "(%w+)=(%w+)")
show(all, "THE (quick) fox", "%f[%a]%a")
show(all, "^a^b", "^.")
show(all, "abc", "()", 2)
show(all, "abc", ".", 9)

-- A fault is an error only if matching gets as far as it.
show(string.find, "abc", "x[")
show(string.find, "abc", "b[")
show(string.match, "abc", "(b")
show(string.match, "abc", "b%2")
show(string.match, "abc", ("(.?)"):rep(33))
show(string.find, ("a"):rep(300), (".?"):rep(199))
show(string.find, ("a"):rep(300), (".?"):rep(200))
show(string.find, ("ab"):rep(3000), ("[a]%l"):rep(3000))

local nextWord = ("one two"):gmatch("%a+")
print(nextWord(), nextWord(), select("#", nextWord()), select("#", nextWord()))
try(string.gmatch, "x")
