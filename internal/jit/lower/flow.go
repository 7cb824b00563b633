package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

// An edge is a path that has been put aside, in a block that is not yet placed.
type edge struct {
	block ir.BlockID
	registers
	memory ir.Memory
	open   openValues
}

// A label collects the paths that lead to one place.
type label struct {
	edges []edge
	// cycle is set while the place is the header of the loop being built.
	cycle *cycle
}

func (b *Lowerer) edgeTo(block ir.BlockID) edge {
	return edge{block, b.saveRegisters(), b.Memory, b.open}
}

func (b *Lowerer) follow(e edge) {
	b.Start(e.block)
	b.restoreRegisters(e.registers)
	b.Memory, b.open, b.currentExit = e.memory, e.open, 0
}

// leaveFor puts the current path aside, if there is one.
func (b *Lowerer) leaveFor(l *label) {
	if b.Reachable() {
		block := b.NewBlock()
		b.Jump(block)
		l.edges = append(l.edges, b.edgeTo(block))
	}
}

// forkTo puts aside the path on which x cond y, and goes on with the other.
func (b *Lowerer) forkTo(l *label, cond ir.Cond, x, y ir.Ref) {
	if !b.Reachable() {
		return
	}
	if holds, known := b.Decide(cond, x, y); known {
		if holds {
			b.leaveFor(l)
		}
		return
	}
	taken, other := b.Branch(cond, x, y)
	l.edges = append(l.edges, b.edgeTo(taken))
	b.Start(other)
	b.currentExit = 0
}

// either lowers two cases of one instruction, and joins them.
func (b *Lowerer) either(cond ir.Cond, x, y ir.Ref, ifTrue, ifFalse func()) {
	var other label
	b.forkTo(&other, cond.Not(), x, y)
	b.otherwise(&other, ifTrue, ifFalse)
}

// otherwise lowers the current path with first and those put aside with second,
// and joins them.
func (b *Lowerer) otherwise(other *label, first, second func()) {
	var done label
	if b.Reachable() {
		first()
	}
	if len(other.edges) > 0 {
		b.leaveFor(&done)
		b.join(other)
		second()
		b.join(&done)
	}
}

// join goes on from all of a label's paths, and the current one.
func (b *Lowerer) join(l *label) { b.joinBelow(l, 1<<30) }

// joinBelow is join where only the slots below live matter.
func (b *Lowerer) joinBelow(l *label, live int) {
	if len(l.edges) == 0 {
		return
	}
	b.leaveFor(l)
	edges := l.edges
	l.edges = edges[:0]
	if len(edges) == 1 {
		b.follow(edges[0])
		return
	}
	block := b.NewBlock()
	joined, memory, changed := b.planJoin(edges, block, live)
	for i := len(edges) - 1; i >= 0; i-- { // the path that fell through comes first
		b.follow(edges[i])
		b.Jump(block, b.conform(joined.slots, block)...)
	}
	b.follow(edge{block, joined, memory, b.open})
	b.Clobber(changed)
}

func (b *Lowerer) planJoin(edges []edge, block ir.BlockID, live int) (joined registers, memory ir.Memory, changed ir.Regions) {
	b.slots, b.checked = b.slots[:0], ^uint64(0)
	used := 0
	for i := range edges {
		used, b.checked = max(used, len(edges[i].slots)), b.checked&edges[i].checked
		changed |= edges[0].memory.Changed(&edges[i].memory)
	}
	for s := range min(used, live) {
		b.slots = append(b.slots, b.joinSlot(edges, s, block))
	}
	return b.saveRegisters(), edges[0].memory, changed
}

func (r *registers) at(s int) slot {
	if s < len(r.slots) {
		return r.slots[s]
	}
	return slot{}
}

// joinSlot keeps what all paths agree on. For the rest it makes phis if every path
// has the value at hand, and otherwise leaves it in the stack.
func (b *Lowerer) joinSlot(edges []edge, s int, block ir.BlockID) slot {
	first := edges[0].at(s)
	joined := slot{value: first.value, stored: b.storedTag(&first)}
	loaded := true
	for i := range edges {
		v := edges[i].at(s)
		if v.tag != joined.tag {
			joined.tag = 0
		}
		if v.bits != joined.bits {
			joined.bits = 0
		}
		if b.storedTag(&v) != joined.stored {
			joined.stored = 0
		}
		joined.dirty = joined.dirty || v.dirty
		loaded = loaded && v.tag != 0 && v.bits != 0
	}
	if !joined.dirty || !loaded && b.peeling == 0 {
		return slot{value: joined.value}
	}
	joined.value = b.completeWithPhis(joined.value, block)
	return joined
}

func (b *Lowerer) completeWithPhis(v value, block ir.BlockID) value {
	class := ir.Either
	if v.tag == 0 {
		v.tag = b.NewPhi(block, ir.Int)
	} else if v.tag == b.floatTag() {
		class = ir.Float
	}
	if v.bits == 0 && b.hasNoPayload(v.tag) {
		v.bits = b.Int(0)
	} else if v.bits == 0 {
		v.bits = b.NewPhi(block, class)
	}
	return v
}

// conform makes the current path fit the state at the start of a block, and
// returns the moves for its phis.
func (b *Lowerer) conform(wanted []slot, block ir.BlockID) (moves []ir.Move) {
	phis := b.Blocks[block].Code
	isPhi := func(r ir.Ref) bool { return len(phis) > 0 && r >= phis[0] && b.Instrs[r].Op == ir.OpPhi }
	for s, w := range wanted {
		if !w.dirty {
			b.flush(s)
		}
		if isPhi(w.tag) {
			moves = append(moves, ir.Move{Phi: w.tag, Value: b.get(s).tag})
		}
		if isPhi(w.bits) {
			moves = append(moves, ir.Move{Phi: w.bits, Value: b.get(s).bits})
		}
	}
	return moves
}

// destination sees through a forward JMP, unless a loop starts with it.
func (f *frame) destination(pc int) int {
	if i := f.Source.Code[pc]; i.Op() == code.OpJmp && i.SJ() >= 0 && f.shape.loopAt(pc) == nil {
		return pc + 1 + i.SJ()
	}
	return pc
}

// isUnseen reports whether an instruction is left out for never having run. The
// interpreter runs jumps without dispatching them, so they always count as seen.
func (b *Lowerer) isUnseen(f *Function, pc int) bool {
	op := f.Source.Code[pc].Op()
	return !b.Thorough && !f.Sites[pc].Has(profile.Ran) && op != code.OpJmp && op != code.OpTForLoop &&
		op != code.OpVarargPrep
}

// leaves reports whether going to an instruction means leaving native code.
func (b *Lowerer) leaves(target int) (ir.Reason, bool) {
	f := b.frame
	if target < f.first || target > f.last {
		return ir.Leaving, true
	}
	inside := f.shape.innermost[target]
	if inside != nil && inside.header == target {
		inside = inside.parent
	}
	if inside != nil && !inside.contains(f.position) {
		return ir.Leaving, true // a goto into the middle of a loop
	}
	return ir.Unseen, b.isUnseen(f.Function, target)
}

// goTo ends the current path with a jump to an instruction.
func (b *Lowerer) goTo(target int) {
	if !b.Reachable() {
		return
	}
	target = b.frame.destination(target)
	if reason, ok := b.leaves(target); ok {
		b.Finish(ir.Instr{Op: ir.OpExit, Exit: b.exitAt(target, reason)})
	} else if l := b.frame.label(target); l.cycle != nil {
		b.closeCycle(l.cycle)
	} else {
		b.leaveFor(l)
	}
}

// goToIf jumps to an instruction if x cond y, and goes on otherwise.
func (b *Lowerer) goToIf(cond ir.Cond, x, y ir.Ref, target int) {
	if !b.Reachable() {
		return
	}
	target = b.frame.destination(target)
	holds, known := b.Decide(cond, x, y)
	switch reason, leaves := b.leaves(target); {
	case known && holds:
		b.goTo(target)
	case known:
	case leaves:
		b.Guard(cond.Not(), x, y, b.exitAt(target, reason))
	case b.frame.label(target).cycle != nil:
		b.either(cond, x, y, func() { b.goTo(target) }, func() {})
	default:
		b.forkTo(b.frame.label(target), cond, x, y)
	}
}

// A fork is where a test goes for each outcome.
type fork struct{ ifTrue, ifFalse int }

func (f fork) swapped() fork { return fork{f.ifFalse, f.ifTrue} }

// branch ends the current path with a test.
func (b *Lowerer) branch(cond ir.Cond, x, y ir.Ref, to fork) {
	near, far := b.frame.destination(to.ifFalse), b.frame.destination(to.ifTrue)
	_, nearLeaves := b.leaves(near)
	_, farLeaves := b.leaves(far)
	// The path that goes on is the one that stays in native code, or else the next one placed.
	if nearLeaves && !farLeaves || nearLeaves == farLeaves && far < near {
		cond, to = cond.Not(), to.swapped()
	}
	b.goToIf(cond, x, y, to.ifTrue)
	b.goTo(to.ifFalse)
}

// lowerRange lowers the instructions from first to last. building is the loop
// whose body that is, if any.
func (b *Lowerer) lowerRange(first, last int, building *loop) {
	f := b.frame
	for pc := first; pc <= last; pc++ {
		if l := f.labels[pc]; l != nil {
			b.joinBelow(l, f.liveAt(pc))
		}
		if !b.Reachable() {
			continue
		}
		f.pc, f.position, b.currentExit = pc, pc, 0
		if !f.Source.Code[pc].UsesTop() {
			b.dropFrom(f.liveAt(pc))
			b.limitDirty()
		}
		if l := f.shape.loopAt(pc); b.isUnseen(f.Function, pc) {
			b.Finish(ir.Instr{Op: ir.OpExit, Exit: b.exitAt(pc, ir.Unseen)})
		} else if l != nil && l != building {
			b.lowerLoop(l)
			pc = l.last
		} else {
			b.checkSize()
			b.result.Bytecodes++
			pc += b.lowerInstruction()
		}
	}
}
