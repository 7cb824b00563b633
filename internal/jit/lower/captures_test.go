package lower

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/difftest"
	"github.com/perigee-lua/perigee/internal/parse"
)

var sources = flag.String("sources", "../../..", "the `folder` whose Lua files TestCompiledFilesCloseTheirUpvalues reads")

func TestCompiledFilesCloseTheirUpvalues(t *testing.T) {
	checked := 0
	_ = filepath.WalkDir(*sources, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".lua" || !entry.Type().IsRegular() {
			return nil
		}
		text, _ := os.ReadFile(path)
		if p, err := parse.Compile(string(text), path, 0); err == nil {
			if checked++; !ClosesItsUpvalues(p) {
				t.Errorf("%s is rejected", path)
			}
		}
		return nil
	})
	if t.Logf("checked %d files", checked); checked == 0 {
		t.Error("found no files")
	}
}

func TestGeneratedProgramsCloseTheirUpvalues(t *testing.T) {
	generator, err := difftest.NewGenerator(false)
	if err != nil {
		t.Fatal(err)
	}
	for _, kind := range difftest.Kinds {
		if kind.Name != "program" && kind.Name != "native" {
			continue
		}
		for _, c := range generator.Batch(kind, 1) {
			if !ClosesItsUpvalues(compile(t, c.Source)) {
				t.Errorf("%s is rejected:\n%s", c.Name(), c.Source)
			}
		}
	}
}

func compile(t *testing.T, source string) *code.Proto {
	p, err := parse.Compile(source, "=test", 0)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestUpvaluesLeftOpen(t *testing.T) {
	harmless := code.ABC(code.OpMove, 0, 0, 0)
	for _, test := range []struct {
		source string
		op     code.Opcode
		damage func(code.Instruction) code.Instruction
	}{
		{"local a; G = function() return a end", code.OpReturn, func(i code.Instruction) code.Instruction { return i.WithK(false) }},
		{"do local a; G = function() return a end end G()", code.OpClose, func(code.Instruction) code.Instruction { return harmless }},
		{"do local a; G = function() return a end end G()", code.OpClose, func(i code.Instruction) code.Instruction { return i.WithA(1) }},
		{"while G() do local a; G = function() return a end end", code.OpClose, func(code.Instruction) code.Instruction { return harmless }},
		{"local a, b; G = function() return b end G()", code.OpCall, func(i code.Instruction) code.Instruction { return i.WithA(0) }},
		{"local a, b; G = function() return b end a = ...", code.OpVararg, func(i code.Instruction) code.Instruction { return i.WithC(0) }},
	} {
		outer := compile(t, "return function(...) "+test.source+" end")
		if !ClosesItsUpvalues(outer) {
			t.Errorf("%q is rejected as it is", test.source)
		}
		p := outer.Children[0]
		for pc, i := range p.Code {
			if i.Op() == test.op {
				p.Code[pc] = test.damage(i)
			}
		}
		if ClosesItsUpvalues(outer) {
			t.Errorf("%q is accepted with its %v damaged", test.source, test.op)
		}
	}
}
