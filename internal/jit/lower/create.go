package lower

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

// maxSmallHash is the largest B of a NEWTABLE whose nodes are a small block.
const maxSmallHash = 8

func (b *Lowerer) newTable() {
	f, i := b.frame, b.instruction()
	if i.K() || i.B() > maxSmallHash {
		b.step()
		return
	}
	template := b.profiler.Template(f.Function.Function, f.pc)
	image, inline := heap.ImageOf(template, i.C())
	if !inline || template == nil && i.B() > 0 {
		address := b.Int(0)
		if template != nil {
			address = b.Int(int64(template.Addr()))
		}
		t := b.helper(abi.HelpNewTable, true, address, b.Int(int64(i.C())), b.Int(1<<i.B()>>1))
		b.setA(b.typed(heap.TagTable, t))
		return
	}
	b.Images = append(b.Images, image)
	t := b.Emit(ir.Instr{Op: ir.OpNewTable, Imm: int64(len(b.Images) - 1), Exit: b.declinedExit()})
	b.Holds(ir.Word, t, heap.TableLayout, ir.Layouts, b.Int(int64(image.Layout)))
	b.Holds(ir.Word, t, heap.TableMeta, ir.Layouts, b.Int(0))
	b.Holds(ir.Word, t, heap.TableArray, ir.Parts, b.Plus(t, int64(image.ArrayOffset())))
	b.Holds(ir.Half, t, heap.TableSize, ir.Parts, b.Int(int64(image.Size)))
	if template != nil {
		b.Holds(ir.Word, t, heap.TableNodes, ir.Parts, b.Plus(t, heap.TableBytes))
	}
	b.setA(b.typed(heap.TagTable, t))
}

func (b *Lowerer) setList() {
	i := b.instruction()
	if i.K() || b.site().Failed {
		b.step()
		return
	}
	first := b.frame.base + i.A() + 1
	t, offset := b.payload(b.get(first-1), heap.TagTable), i.C()
	if i.B() == 0 {
		count := b.countFrom(first)
		b.flushRange(first, len(b.slots))
		b.helper(abi.HelpSetList, true, t, b.Int(int64(offset)), b.slotAddress(first), count)
		b.Clobber(tableRegions)
		return
	}
	b.guard(ir.Ge, b.Load(ir.Half, t, heap.TableSize, ir.Parts), b.Int(int64(offset+i.B())))
	array := b.Load(ir.Word, t, heap.TableArray, ir.Parts)
	b.Clobber(ir.Elements.Set())
	for n := range i.B() {
		v := b.get(first + n)
		b.storeValue(array, slotOffset(offset+n), ir.Elements, v)
		b.barrier(t, v)
	}
}

func (b *Lowerer) newClosure() {
	f, i := b.frame, b.instruction()
	b.needRealFrame()
	child := f.Proto.Values()[len(f.Source.Constants)+i.Bx()].Proto()
	upvalues := f.Source.Children[i.Bx()].Upvalues
	size := (heap.ClosureUpvalues + 8*len(upvalues) + 15) &^ 15
	if size > heap.MaxInlineBlock || !child.Varies() {
		b.step() // which is also what notices a second closure
		return
	}
	addresses, exit := make([]ir.Ref, len(upvalues)), b.declinedExit()
	for n, u := range upvalues {
		if u.InStack {
			capture := ir.Instr{Op: ir.OpCapture, Args: [3]ir.Ref{b.slotAddress(int(u.Index))}, Exit: exit}
			addresses[n] = b.Reuse(capture, ir.Locations)
		}
	}
	closure := b.Emit(ir.Instr{Op: ir.OpAlloc, Imm: int64(size), Exit: exit})
	header := int64(heap.TagLuaFunction) | int64(len(upvalues))<<(8*heap.HeaderSpare)
	b.Store(ir.Half, closure, 0, b.Int(header))
	b.initialize(closure, heap.ClosureProto, b.Int(int64(child.Addr())))
	for n, u := range upvalues {
		if !u.InStack {
			addresses[n] = b.upvalue(int(u.Index))
		}
		b.initialize(closure, int32(heap.ClosureUpvalues+8*n), addresses[n])
	}
	b.setA(b.typed(heap.TagLuaFunction, closure))
}

func (b *Lowerer) initialize(object ir.Ref, offset int32, word ir.Ref) {
	b.Store(ir.Word, object, offset, word)
	b.Holds(ir.Word, object, offset, ir.Immutable, word)
}

func (b *Lowerer) concat() {
	i, site := b.instruction(), b.site()
	if site.Failed || site.Has(profile.Unusual) || !site.X.Within(profile.Numbers|profile.Strings) {
		b.step()
		return
	}
	first := b.frame.base + i.A()
	b.flushRange(first, first+i.B())
	joined := b.helperValue(abi.HelpConcat, b.slotAddress(first), b.Int(int64(i.B())))
	b.forget(first, first+i.B()) // numbers may have become strings in place
	b.setA(joined)
}
