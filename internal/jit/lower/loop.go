package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

// An innermost loop that makes no call is peeled: its first iteration is lowered
// by itself, and then the loop proper. The second copy reuses the first's loads
// and guards wherever the loop does not change them, which is how invariants
// leave a loop; and the first shows which types the variables settle to, so they
// can stay in registers. In other loops the variables are in the stack at the header.

// maxPeeled is the most instructions that a peeled loop has.
const maxPeeled = 250

// A cycle is a loop that is being built.
type cycle struct {
	*loop
	block   ir.BlockID
	slots   []slot // as assumed at the header
	memory  ir.Memory
	changes ir.Regions // all that an iteration is assumed to change
}

func (b *Lowerer) lowerLoop(l *loop) {
	f, changes := b.frame, ir.AllRegions
	header := f.label(l.header)
	if b.isWorthPeeling(l) {
		b.peeling++
		defer func() { b.peeling-- }()
		before := b.Memory
		b.lowerRange(l.header, l.last, l)
		if b.joinBelow(header, f.liveAt(l.header)); !b.Reachable() {
			return
		}
		if changes = before.Changed(&b.Memory); changes&ir.Immutable.Set() != 0 {
			changes, l.noPeel = ir.AllRegions, true
		}
	}
	header.cycle = b.openCycle(l, changes)
	b.lowerRange(l.header, l.last, l)
	header.cycle = nil
	b.EndLoop()
}

func (b *Lowerer) isWorthPeeling(l *loop) bool {
	if l.hasInner || l.noPeel || b.frugal {
		return false
	}
	size, ok := b.sizeWithoutCalls(b.frame.Function, l.header, l.last, b.frame.depth)
	return ok && size <= maxPeeled
}

// loopWrites returns the registers that a loop's compiled instructions write to,
// and those of them that may get something other than a number.
func (b *Lowerer) loopWrites(l *loop) (all, mixed registerSet) {
	f := b.frame
	for pc := l.header; pc <= l.last; pc++ {
		i := f.Source.Code[pc]
		if b.isUnseen(f.Function, pc) {
			continue
		}
		from, to := written(i)
		if i.Op() == code.OpForLoop && f.Sites[pc].X == profile.Int && !f.Sites[pc].Failed {
			all.add(from) // the step, which is often a constant, stays as it is
			all.add(from + 1)
			from += 3
		}
		for r := from; r < min(to, int(f.shape.live[l.header])); r++ {
			if all.add(r); !i.Op().IsArith() && i.Op() != code.OpForLoop && i.Op() != code.OpLoadI {
				mixed.add(r)
			}
		}
	}
	return all, mixed
}

func (b *Lowerer) openCycle(l *loop, changes ir.Regions) *cycle {
	f := b.frame
	c := &cycle{loop: l, block: b.NewBlock(), changes: changes}
	inRegisters := changes != ir.AllRegions
	writes, mixed := b.loopWrites(l)
	b.dropFrom(f.liveAt(l.header))
	b.slot(max(f.liveAt(l.header)-1, 0))

	c.slots = b.saveRegisters().slots
	for s := range c.slots {
		w, r := &c.slots[s], s-f.base
		switch captured := b.isCaptured(s); {
		case captured && changes&ir.Upvalues.Set() != 0, l.untyped.has(r) && !inRegisters:
			*w = slot{}
		case !writes.has(r) && inRegisters:
			*w = slot{value: w.value}
		case !writes.has(r):
			*w = slot{value: value{b.onlyConst(w.tag), b.onlyConst(w.bits)}}
		case !inRegisters && mixed.has(r), captured:
			*w = slot{}
		case !inRegisters:
			*w = slot{value: value{tag: b.onlyConst(w.tag)}}
		case l.untyped.has(r):
			*w = slot{value: b.completeWithPhis(value{}, c.block), dirty: true}
		default:
			*w = slot{value: b.completeWithPhis(value{tag: b.onlyConst(w.tag)}, c.block), dirty: true}
		}
	}
	b.shareLoopVariable(c)
	b.Jump(c.block, b.cycleMoves(c)...)
	b.StartLoop(c.block)
	b.restoreRegisters(registers{c.slots, b.checked})
	b.Clobber(changes)
	c.memory = b.Memory
	return c
}

// shareLoopVariable gives a numeric loop's variable the phi of its hidden index.
func (b *Lowerer) shareLoopVariable(c *cycle) {
	i := b.frame.Source.Code[c.last]
	index := b.frame.base + i.A()
	if i.Op() != code.OpForLoop || index+3 >= len(c.slots) || c.untyped.has(i.A()+3) || c.untyped.has(i.A()) {
		return
	}
	if c.slots[index].dirty && c.slots[index+3].dirty && b.slots[index].value == b.slots[index+3].value {
		c.slots[index+3] = c.slots[index]
	}
}

// cycleMoves is conform, with one move for a phi that two slots share.
func (b *Lowerer) cycleMoves(c *cycle) []ir.Move {
	moves := b.conform(c.slots, c.block)
	kept := moves[:0]
next:
	for _, m := range moves {
		for _, earlier := range kept {
			if earlier.Phi == m.Phi {
				if earlier.Value != m.Value {
					b.unlearn(c, b.frame.Source.Code[c.last].A()+3)
				}
				continue next
			}
		}
		kept = append(kept, m)
	}
	return kept
}

func (b *Lowerer) unlearn(c *cycle, register int) {
	c.untyped.add(register)
	b.doomed = true
}

// closeCycle ends the current path with a jump back to the header, whose
// assumptions it must bear out.
func (b *Lowerer) closeCycle(c *cycle) {
	if c.memory.Changed(&b.Memory)&^c.changes != 0 {
		c.noPeel, b.doomed = true, true
	}
	b.dropFrom(len(c.slots))
	for s, w := range c.slots {
		// In a peeled loop a slot without phis is one that nothing writes to.
		if c.changes != ir.AllRegions && !w.dirty {
			continue
		}
		v := b.at(s)
		if b.IsConst(w.tag) && (v.tag == 0 || b.Resolve(v.tag) != w.tag) ||
			b.IsConst(w.bits) && v.bits != w.bits && !b.hasNoPayload(w.tag) {
			b.unlearn(c, s-b.frame.base)
		}
	}
	moves := b.cycleMoves(c)
	b.Emit(ir.Instr{Op: ir.OpPoll, Exit: b.exitAt(c.header, ir.Declined)})
	b.Jump(c.block, moves...)
}

// checkLoopEntry starts the code for a running loop, taking the step of a
// numeric one to be what it is now.
func (b *Lowerer) checkLoopEntry(l *loop) {
	i := b.frame.Source.Code[l.last]
	if i.Op() != code.OpForLoop || b.Wary || b.frame.Sites[l.header].Failed {
		return
	}
	state := b.state.Thread().Base().Plus(i.A()).Slots(4)
	for r, v := range state {
		if v.IsInt() && state[2].IsInt() && (r == 2 || r == 3 && l.hasInner) {
			b.payload(b.get(i.A()+r), heap.TagInt)
		}
	}
	if step := state[2]; step.IsInt() && (step.Int() == 1 || step.Int() == -1) {
		b.guardEqual(b.get(i.A()+2).bits, step.Int())
	}
}
