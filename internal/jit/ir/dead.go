package ir

import "slices"

// RemoveDead removes the instructions and moves that nothing needs, and counts
// the uses of the rest.
func (f *Func) RemoveDead() {
	done := make([]bool, len(f.Instrs))
	use := func(r Ref) { f.Instrs[r].Uses++ }
	// Going backwards meets each use before its definition, except around loops.
	for changed := true; changed; {
		changed = false
		for _, id := range slices.Backward(f.Order) {
			block := &f.Blocks[id]
			for i, m := range block.Moves {
				if m.Phi > 0 && f.Instrs[m.Phi].Uses > 0 {
					use(m.Value)
					block.Moves[i].Phi, changed = -m.Phi, true // negative once counted
				}
			}
			for _, r := range slices.Backward(block.Code) {
				if in := &f.Instrs[r]; !done[r] && (in.Uses > 0 || in.Op.has(hasEffect)) {
					done[r], changed = true, true
					f.eachUse(in, use)
				}
			}
		}
		changed = changed && len(f.Loops) > 1
	}
	for _, id := range f.Order {
		block := &f.Blocks[id]
		block.Code = slices.DeleteFunc(block.Code, func(r Ref) bool { return !done[r] })
		block.Moves = slices.DeleteFunc(block.Moves, func(m Move) bool { return m.Phi > 0 })
		for i := range block.Moves {
			block.Moves[i].Phi *= -1
		}
	}
}

func (f *Func) eachUse(in *Instr, visit func(Ref)) {
	for _, r := range in.Args {
		visit(r)
	}
	if in.Exit != 0 {
		f.EachExitValue(in.Exit, visit)
	}
}
