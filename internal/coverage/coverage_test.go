package coverage

import (
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/perigee-lua/perigee/internal/inspect/tooltest"
	"github.com/perigee-lua/perigee/internal/vm"
)

// record returns a run's output, and the entries of its tracefile that match a pattern.
func record(t *testing.T, files tooltest.Files, pattern string) (output, entries string) {
	var r *Recorder
	output = tooltest.Run(t, files, func(L *vm.State) { r = Attach(L) })
	var tracefile strings.Builder
	if err := r.Write(&tracefile); err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile(`SF:.*[/\\]`).ReplaceAllString(tracefile.String(), "SF:")
	return output, strings.Join(regexp.MustCompile("(?m)^(?:"+pattern+").*").FindAllString(text, -1), " ")
}

func TestCounts(t *testing.T) {
	for _, c := range []struct {
		name, pattern, want string
		files               tooltest.Files
	}{
		{"never instantiated", "FN|DA|L", "FN:1,outer FN:2,anonymous@2 FNDA:0,outer FNDA:0,anonymous@2 FNF:2 FNH:0 DA:3,0 DA:4,0 DA:5,1 LF:3 LH:1",
			tooltest.Files{"main.lua": "local function outer()\nreturn function()\nreturn 1\nend\nend"}},
		{"coroutine", "DA", "DA:1,2 DA:2,1 DA:3,1 DA:4,0 DA:5,1 DA:6,1",
			tooltest.Files{"main.lua": "local co = coroutine.wrap(function()\ncoroutine.yield()\ncoroutine.yield()\nprint()\nend)\nco() co()"}},
		{"loaded three times", "SF|FNDA|DA", "SF:lib.lua FNDA:3,f DA:1,6 DA:2,3 SF:main.lua DA:1,1", tooltest.Files{
			"main.lua": "dofile 'lib.lua' dofile './lib.lua' require 'lib'", "lib.lua": "local function f() end\nf()"}},
		{"twins on a line", "FNDA", "FNDA:0,anonymous@1 FNDA:1,anonymous@1.2",
			tooltest.Files{"main.lua": "local t = {function() end, function() end} t[2]()"}},
		{"a loop at the entry is not a call", "FNDA", "FNDA:1,f",
			tooltest.Files{"main.lua": "local function f(n) repeat n = n - 1 until n == 0 end f(5)"}},
		{"tail calls and finalizers", "FNDA", "FNDA:4,f FNDA:1,__gc", tooltest.Files{
			"main.lua": "local function f(n, ...) if n > 0 then return f(n - 1) end end f(3)\nsetmetatable({}, {__gc = function() end})"}},
		{"chunks of no file", "SF", "SF:main.lua",
			tooltest.Files{"main.lua": "load('return 1')() load('return 1', '@absent.lua')()"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, got := record(t, c.files, c.pattern); got != c.want {
				t.Error(cmp.Diff(c.want, got))
			}
		})
	}
}

func TestCountsAreThoseOfTheScriptsOwnHook(t *testing.T) {
	output, entries := record(t, tooltest.Files{"lib.lua": `
		local meta = {__lt = function() return true end, __add = function(a) return a end}
		local function sum(...)
			local n = 0
			for _, v in ipairs{...} do
				if v % 2 == 0 then goto continue end
				n = n +
					v
				::continue::
			end
			return n
		end
		for i = 1, 3 do
			local o <close> = setmetatable({}, {__close = function() end})
			local a = setmetatable({}, meta)
			while a < a + 1 do
				if sum(1, 2, i) then
					break
				end
			end
			pcall(function() error(i) end)
		end`,
		"main.lua": `
		local counts, run = {}, loadfile "lib.lua"
		debug.sethook(function(_, line)
			if debug.getinfo(2, "S").source == "@lib.lua" then counts[line] = (counts[line] or 0) + 1 end
		end, "l")
		run()
		debug.sethook()
		assert(debug.gethook() == nil)
		for line = 1, 30 do
			if counts[line] then io.write("DA:", line, ",", counts[line], " ") end
		end`}, `DA:\d+,[1-9]|end`)
	if got, _, _ := strings.Cut(entries, "end"); got != output {
		t.Error(cmp.Diff(output, got))
	}
}
