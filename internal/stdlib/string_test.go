package stdlib

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/vm"
)

func runQuietly(t *testing.T, script string) {
	t.Helper()
	runOnHost(t, NewEmbeddedHost(strings.NewReader(""), io.Discard, io.Discard), script)
}

func TestStringsAndListsAllocateNothingInGo(t *testing.T) {
	allocations := func(rounds int) float64 {
		return testing.AllocsPerRun(1, func() {
			runQuietly(t, fmt.Sprintf("for i = 1, %d do %s end", rounds, `
				local s = ("%5d %s %.2f %g %q %x %a %e"):format(i, "word", i / 7, i / 3, "\n", i, i, i)
				s:find("%a+", 3); s:match("^%s*(.-)%s*$"); s:find("(x)" .. i % 2); s:find("w", 1, true)
				s:gsub("%d", "<%0>"); s:gsub("%a+", {word = 1}); s:gsub("%s+", string.upper)
				s:rep(3, ","):lower():reverse():byte(1, 3)
				string.unpack("<i4s1d", string.pack("<i4s1d", i, s, i))
				for _, code in utf8.codes(utf8.char(i, 0x20ac)) do end
				local t = table.pack(3, 1, 2)
				table.insert(t, 1, "4" + 0); table.sort(t); table.sort(t, math.ult)
				table.concat(t, ","); table.remove(t, 1); table.unpack(t)`))
		})
	}
	const rounds = 2000
	if extra := allocations(2*rounds) - allocations(rounds); extra > rounds/10 {
		t.Errorf("%v allocations for %d more rounds", extra, rounds)
	}
}

func TestLongLibraryCallsCanBeInterrupted(t *testing.T) {
	for _, call := range []string{
		`string.find, ("a"):rep(100), ("a*"):rep(20) .. "b"`,
		`string.gsub, ("a"):rep(100), ("a?"):rep(100) .. "b", ""`,
		`table.move, {}, 1, math.maxinteger - 1, 2`,
	} {
		L, err := vm.New()
		if err != nil {
			t.Fatal(err)
		}
		OpenAll(L, NewEmbeddedHost(strings.NewReader(""), io.Discard, io.Discard))
		if err := L.Load("return "+call, "=call", "t"); err != nil {
			t.Fatal(err)
		}
		L.Call(0, vm.AllResults)
		L.Interrupt(func(L *vm.State) { L.Errorf("stopped") })
		if L.PCall(L.Top()-1, 0, 0) == vm.OK || L.PushDisplay(L.Get(-1)) != "stopped" {
			t.Errorf("%s was not stopped", call)
		}
		L.Close()
	}
}

func TestGmatchSurvivesTampering(t *testing.T) {
	runQuietly(t, `
		for upvalue = 1, 3 do
			for _, value in ipairs{false, {}, "", 1.5, math.mininteger, math.maxinteger} do
				local iterator = ("one two"):gmatch("%a+")
				debug.setupvalue(iterator, upvalue, value)
				local ok, result = pcall(iterator)
				assert(ok and (result or "") == "" or result:find("invalid state for 'gmatch'"))
			end
		end`)
}
