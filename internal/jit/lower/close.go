package lower

import (
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/stack"
)

func (b *Lowerer) markToClose(register int) {
	if b.needRealFrame(); b.site().Failed {
		b.step()
		return
	}
	b.flush(register)
	b.helper(abi.HelpMarkToClose, true, b.slotAddress(register))
}

func (b *Lowerer) closeUpvalues(register int) {
	if b.frame.shape.captures {
		b.needRealFrame()
		b.Emit(ir.Instr{Op: ir.OpClose, Args: [3]ir.Ref{b.slotAddress(register)}})
		b.Clobber(ir.Upvalues.Set() | ir.Locations.Set())
	}
}

// closeVariables closes the upvalues and the newest variable from a register on.
// If there are more, the VM takes over the instruction, and then lowers what follows that.
func (b *Lowerer) closeVariables(register int, afterVM func()) {
	if b.closeUpvalues(register); !b.frame.MayClose {
		return
	}
	b.needRealFrame()
	b.flushAll()
	fn, level := b.frame.Source.MaxStack, b.slotAddress(register)
	b.Reach = max(b.Reach, fn+stack.Slack)
	b.either(ir.Ne, b.helper(abi.HelpNextToClose, false, level, b.slotAddress(fn)), b.Int(0), func() {
		b.forget(fn, len(b.slots))
		b.realCall(call{slot: fn, nargs: b.Int(2), flags: stack.Awaited})
		b.either(ir.Ne, b.helper(abi.HelpNextToClose, false, b.slotAddress(register), b.Int(0)), b.Int(0), func() {
			b.step()
			afterVM()
		}, func() {})
	}, func() {})
}
