package vm_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit"
	"github.com/perigee-lua/perigee/internal/undump"
	"github.com/perigee-lua/perigee/internal/vm"
)

var (
	mutants   = flag.Uint64("mutants", 1500, "how many mutants TestMutantsRun tries")
	firstSeed = flag.Uint64("firstseed", 0, "the seed of the first of them")
)

// specimens returns small programs that together use every kind of instruction.
func specimens(t testing.TB) (all []*code.Proto) {
	text, err := os.ReadFile("testdata/specimens.lua")
	if err != nil {
		t.Fatal(err)
	}
	for source := range strings.SplitSeq(strings.ReplaceAll(string(text), "\r", ""), "\n\n") {
		all = append(all, compile(t, source))
	}
	return all
}

// driver runs a chunk often enough for its constructors to get templates, and then
// does what would trip over upvalues or to-be-closed slots that it left behind.
const driver = `
	local chunk, hooked, again = ...
	local pcall, wrap, gsub, collect, sethook = pcall, coroutine.wrap, string.gsub, collectgarbage, debug.sethook
	local function attempt(...)
		if hooked then sethook(function() local _ = {} end, "crl", 3) end
		local _, result = pcall(chunk, ...)
		sethook()
		pcall(gsub, ("ab"):rep(30), "^a", function() pcall(result) collect("step") end)
	end
	attempt(1, "two", {3})
	pcall(wrap(attempt), 2.5)
	attempt()
	for i = 1, again do attempt(i, i) end
	collect()`

// A cage runs code that may be anything.
type cage struct {
	driver *code.Proto
	runs   int
}

func newCage(t testing.TB) *cage { return &cage{driver: compile(t, driver)} }

// A variant's low bits choose the collector's mode and a hook. These add the native tier.
const (
	eager    = 8  // compiling before anything has run
	profiled = 16 // compiling what has run, which takes a jitstress build
	variants = 32
)

// run runs a binary chunk if it loads.
func (c *cage) run(t testing.TB, chunk []byte, variant uint8) {
	if _, err := undump.Load(string(chunk), "=chunk"); err != nil {
		return
	}
	c.runs++
	L, again := newSandbox(t), 0
	defer L.Close()
	if variant&(eager|profiled) != 0 {
		options := jit.Options{Mode: jit.On}
		if again = 6; variant&eager != 0 {
			options.Mode = jit.Eager
		}
		jit.Attach(L, options)
	}
	L.SetCollectorMode(heap.Mode(variant & 1))
	L.Heap().SetLimit(2 << 20)
	status := L.Protect(func() {
		L.PushProto(c.driver)
		if err := L.Load(string(chunk), "=chunk", "b"); err != nil {
			L.Errorf("%v", err)
		}
		L.PushBool(variant&6 == 6)
		L.PushInt(int64(again))
		stopAfter(L, 600)
		L.Call(3, 0)
	})
	if wanted := min(int(status), 1); L.Top() != wanted || L.Thread() != L.MainThread() {
		t.Fatalf("status %d left %d values, or another thread running", status, L.Top())
	}
}

func TestSpecimensRun(t *testing.T) {
	for _, p := range specimens(t) {
		L := newState(t)
		L.PushProto(p)
		L.PushInt(1)
		if L.PCall(1, 0, 0) != vm.OK {
			t.Error(L.PushDisplay(L.Get(-1)))
		}
	}
}

func FuzzChunk(f *testing.F) {
	for i, p := range specimens(f) {
		f.Add(undump.Dump(p, true), uint8(i))
		f.Add(undump.Dump(p, false), uint8(i+1))
		f.Add(undump.Dump(p, true), uint8(i&1|eager))
		f.Add(undump.Dump(p, false), uint8(i&1|profiled))
	}
	c := newCage(f)
	f.Fuzz(func(t *testing.T, chunk []byte, variant uint8) { c.run(t, chunk, variant) })
}

func TestEveryBitFlipped(t *testing.T) {
	c, flips, chosen := newCage(t), 0, specimens(t)[:4]
	if heap.Stress || heap.Checking || testing.Short() {
		chosen = chosen[:1]
	}
	for i, p := range chosen {
		chunk := undump.Dump(p, i > 0)
		for bit := range 8 * len(chunk) {
			chunk[bit/8] ^= 1 << (bit % 8)
			c.run(t, chunk, uint8(bit/3%eager))
			c.run(t, chunk, uint8(bit/3%2|eager))
			chunk[bit/8] ^= 1 << (bit % 8)
			flips++
		}
	}
	t.Logf("%d of %d chunks loaded and ran", c.runs/2, flips)
	if c.runs/2 < flips/5 {
		t.Error("too few chunks loaded for this to be a test of running them")
	}
}

// TestMutantsRun runs code that the verifier accepts but no compiler would write.
func TestMutantsRun(t *testing.T) {
	c, originals, n := newCage(t), specimens(t), *mutants
	if heap.Stress || heap.Checking || testing.Short() {
		n /= 10
	}
	var seed uint64
	defer func() { t.Logf("the last seed was %d", seed) }()
	for seed = *firstSeed; seed < *firstSeed+n; seed++ {
		m := mutator{rand.New(rand.NewPCG(seed, 1))}
		c.run(t, undump.Dump(m.mutant(originals[m.IntN(len(originals))]), false), uint8(m.IntN(variants)))
	}
	if c.runs != int(n) {
		t.Errorf("only %d of %d mutants loaded", c.runs, n)
	}
}

type mutator struct{ *rand.Rand }

func (m mutator) mutant(p *code.Proto) *code.Proto {
	for wanted := 1 + m.IntN(6); wanted > 0; {
		if changed := m.changeTree(p); undump.Verify(changed, "") == nil {
			p, wanted = changed, wanted-1
		}
	}
	return p
}

func (m mutator) changeTree(original *code.Proto) *code.Proto {
	p := *original
	if n := len(p.Children); n > 0 && m.IntN(3) > 0 {
		i := m.IntN(n)
		p.Children = slices.Clone(p.Children)
		p.Children[i] = m.changeTree(p.Children[i])
		return &p
	}
	p.Code, p.Upvalues, p.Locals = slices.Clone(p.Code), slices.Clone(p.Upvalues), slices.Clone(p.Locals)
	switch at, other := m.IntN(len(p.Code)), m.IntN(len(p.Code)); m.IntN(24) {
	case 0:
		p.MaxStack = m.IntN(code.MaxRegisters + 1)
	case 1:
		if len(p.Upvalues) > 0 {
			p.Upvalues[m.IntN(len(p.Upvalues))] = code.Upvalue{InStack: m.IntN(3) > 0, Index: uint8(m.IntN(16))}
		}
	case 2:
		p.Locals = slices.Repeat([]code.Local{{Name: "v", EndPC: int32(len(p.Code))}}, p.MaxStack)
	case 3, 4:
		p.Code[at], p.Code[other] = p.Code[other], p.Code[at]
	case 5, 6:
		copy(p.Code[at:], original.Code[other:min(other+1+m.IntN(3), len(p.Code))])
	case 7:
		p.Code[at] = code.Jump(other - at - 1)
	case 8:
		setParams(&p, m.IntN(p.MaxStack+1))
	default:
		p.Code[at] = m.changeInstruction(p.Code[at], p.MaxStack)
	}
	return &p
}

func setParams(p *code.Proto, n int) {
	if p.NumParams = n; p.IsVararg {
		replace(p, code.OpVarargPrep, func(i code.Instruction) code.Instruction { return i.WithA(n) })
		for _, exit := range []code.Opcode{code.OpReturn, code.OpTailCall} {
			replace(p, exit, func(i code.Instruction) code.Instruction { return i.WithC(n + 1) })
		}
	}
}

func (m mutator) changeInstruction(i code.Instruction, registers int) code.Instruction {
	operand := func() int {
		if m.IntN(8) == 0 {
			return m.IntN(code.MaxA + 1)
		}
		return m.IntN(registers + 1)
	}
	switch op := code.Opcode(m.IntN(int(code.OpExtraArg) + 1)); m.IntN(8) {
	case 0:
		return i.WithA(operand())
	case 1:
		return i.WithB(operand())
	case 2:
		return i.WithC(operand())
	case 3:
		return i.WithK(!i.K())
	case 4, 5:
		return i.WithOp(op)
	default:
		return code.ABC(op, operand(), operand(), operand())
	}
}
