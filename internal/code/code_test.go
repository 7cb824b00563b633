package code

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestEncoding(t *testing.T) {
	for _, test := range []struct {
		i    Instruction
		bits uint32
		text string
	}{
		{ABC(OpAdd, 2, 0, 1), 0x01000122, "ADD 2 0 1"},
		{ABC(OpSetField, 255, 255, 255).WithK(true), 0xFFFFFF92, "SETFIELD 255 255 255k"},
		{ABC(OpAddI, 0, 0, 0), 0x00000015, "ADDI 0 0 -127"},
		{ABC(OpEqI, 0, 255, 0), 0x00FF003D, "EQI 0 128 0"},
		{ABx(OpLoadK, 1, MaxBx), 0xFFFF8083, "LOADK 1 131071"},
		{AsBx(OpLoadI, 0, -65535), 0x00000001, "LOADI 0 -65535"},
		{Jump(-1), 0x7FFFFF38, "JMP -1"},
		{ExtraArg(MaxAx), 0xFFFFFFD2, "EXTRAARG 33554431"},
		{ABC(OpMove, 1, 2, 3).WithK(true).WithOp(OpCall).WithA(4).WithB(5).WithC(6).WithK(false), 0x06050244, "CALL 4 5 6"},
	} {
		if uint32(test.i) != test.bits || test.i.String() != test.text {
			t.Errorf("got %#08x %v, want %#08x %s", uint32(test.i), test.i, test.bits, test.text)
		}
	}
}

func TestEventsFollowOpcodes(t *testing.T) {
	for op := OpAdd; op <= OpShr; op++ {
		if event := EventAdd + Event(op-OpAdd); event.String() != "__"+strings.ToLower(op.String()) {
			t.Errorf("%v has event %v", op, event)
		}
	}
}

func TestChunkID(t *testing.T) {
	x := func(n int) string { return strings.Repeat("x", n) }
	for source, want := range map[string]string{
		"":                `[string ""]`,
		"=":               "",
		"=stdin":          "stdin",
		"=" + x(59) + "y": x(59),
		"@" + x(59):       x(59),
		"@" + x(59) + "y": "..." + x(55) + "y",
		x(44):             `[string "` + x(44) + `"]`,
		x(45):             `[string "` + x(45) + `..."]`,
		x(99) + "\n":      `[string "` + x(45) + `..."]`,
		"a\nb":            `[string "a..."]`,
		"a\x00\nb":        `[string "a"]`,
	} {
		if got := ChunkID(source); got != want {
			t.Errorf("ChunkID(%q) = %q, want %q", source, got, want)
		}
	}
}

func TestLinesAgainstModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var w lineWriter
	var model []int
	line := 100_000
	w.reset(line)
	for range 5000 {
		line += random.IntN(3) - 1
		if random.IntN(200) == 0 {
			line += random.IntN(600) - 300
		}
		if len(model) > 0 && random.IntN(4) == 0 {
			w.removeLast()
			model = model[:len(model)-1]
		}
		w.add(line)
		model = append(model, line)
	}
	p := Proto{LineDefined: 100_000, LineDeltas: w.deltas, AbsLines: w.absolute}
	var walked, looked []int
	for pc, line := range p.Lines() {
		walked, looked = append(walked, line), append(looked, p.Line(pc))
	}
	if !slices.Equal(walked, model) || !slices.Equal(looked, model) {
		t.Error("the lines read back differ from those written")
	}
	if p.Line(-1) != p.LineDefined || new(Proto).Line(0) != -1 {
		t.Error("wrong line where there is no instruction")
	}
}

func TestLocalName(t *testing.T) {
	p := Proto{Locals: []Local{{"a", 0, 9}, {"b", 1, 3}, {"c", 3, 9}}}
	for _, test := range []struct {
		n, pc int
		want  string
	}{{1, 0, "a"}, {2, 0, ""}, {2, 2, "b"}, {2, 3, "c"}, {3, 3, ""}, {1, 9, ""}, {0, 2, ""}} {
		if got, ok := p.LocalName(test.n, test.pc); got != test.want || ok != (got != "") {
			t.Errorf("LocalName(%d, %d) = %q, %v", test.n, test.pc, got, ok)
		}
	}
}

func TestTablesSurviveGrowth(t *testing.T) {
	const count = 10_000
	var u Unit
	u.Reset("")
	for round := range 2 {
		for i := range count {
			text := strconv.Itoa(i)
			if name := u.Intern(text); name != Name(i+1) || u.Text(name) != text {
				t.Fatalf("round %d: %q is name %d", round, text, name)
			}
			cell := u.slots.cell(intLiteral(int64(i) << (i % 32)))
			if round == 1 && *cell == noSlot {
				t.Fatalf("number %d was forgotten", i)
			}
			*cell = int32(i)
		}
	}
}
