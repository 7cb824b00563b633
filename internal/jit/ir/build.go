package ir

import "math"

// A Builder makes a Func in one forward pass, folding constants and reusing
// earlier results as it goes. One Builder serves many functions in turn.
type Builder struct {
	Func
	// Memory is what is known of memory at the current point. Whoever switches
	// blocks saves and restores it.
	Memory Memory
	// Locate, if it is set, gives each instruction its origin.
	Locate func() Origin

	current     BlockID
	loop        LoopID
	path        []BlockID // the dominators of the current block, by depth
	known       valueTable
	lastVersion version
}

// Reset starts a new function, in its first block.
func (b *Builder) Reset() {
	f := &b.Func
	*f = Func{
		Instrs: append(f.Instrs[:0], Instr{}, Instr{Op: OpFixed}, Instr{Op: OpFixed}, Instr{Op: OpFixed}),
		Blocks: f.Blocks[:0], Order: f.Order[:0], Loops: append(f.Loops[:0], Loop{}),
		Exits: append(f.Exits[:0], Exit{}), Slots: f.Slots[:0], Inlined: f.Inlined[:0],
		Calls: f.Calls[:0], Images: f.Images[:0],
	}
	b.Memory, b.loop, b.lastVersion, b.path = Memory{}, 0, 0, append(b.path[:0], 0)
	b.known.reset()
	b.NewBlock()
	b.Start(b.NewBlock())
}

// NewBlock returns a block that is not yet placed.
func (b *Builder) NewBlock() BlockID {
	n := len(b.Blocks)
	if n == cap(b.Blocks) {
		b.Blocks = append(b.Blocks, Block{})
	}
	b.Blocks = b.Blocks[:n+1]
	old := &b.Blocks[n]
	*old = Block{Code: old.Code[:0], Moves: old.Moves[:0]}
	return BlockID(n)
}

// Start places a block, whose forward predecessors are all finished, and makes it current.
func (b *Builder) Start(id BlockID) {
	block := &b.Blocks[id]
	block.Loop, block.depth = b.loop, b.Blocks[block.dominator].depth+1
	b.current, b.Order = id, append(b.Order, id)
	for int(block.depth) >= len(b.path) {
		b.path = append(b.path, 0)
	}
	b.path = b.path[:block.depth+1]
	for ; id != 0 && b.path[b.Blocks[id].depth] != id; id = b.Blocks[id].dominator {
		b.path[b.Blocks[id].depth] = id
	}
}

// StartLoop is Start for a loop's header. The loop lasts until EndLoop.
func (b *Builder) StartLoop(header BlockID) {
	b.Loops = append(b.Loops, Loop{Header: header, Last: header, Parent: b.loop, Depth: b.Loops[b.loop].Depth + 1})
	b.loop = LoopID(len(b.Loops) - 1)
	b.Start(header)
}

// EndLoop ends the innermost loop with the block last placed.
func (b *Builder) EndLoop() {
	b.Loops[b.loop].Last = b.Order[len(b.Order)-1]
	b.loop = b.Loops[b.loop].Parent
}

// Reachable reports whether there is a current block.
func (b *Builder) Reachable() bool { return b.current != 0 }

func (b *Builder) dominatesCurrent(id BlockID) bool {
	depth := int(b.Blocks[id].depth)
	return depth < len(b.path) && b.path[depth] == id
}

func (b *Builder) link(to BlockID) {
	target := &b.Blocks[to]
	if target.depth != 0 {
		return // a backward jump
	}
	if target.dominator == 0 {
		target.dominator = b.current
	}
	for !b.dominatesCurrent(target.dominator) {
		target.dominator = b.Blocks[target.dominator].dominator
	}
}

// Emit appends an instruction as it is.
func (b *Builder) Emit(in Instr) Ref {
	switch {
	case in.Op.has(floatResult):
		in.Class = Float
	case in.Op != OpLoad && in.Op != OpPhi:
		in.Class = Int
	}
	b.noteUses(&in)
	r := Ref(len(b.Instrs))
	b.Instrs = append(b.Instrs, in)
	b.Blocks[b.current].Code = append(b.Blocks[b.current].Code, r)
	if b.Locate != nil {
		b.noteOrigin(r)
	}
	return r
}

// noteUses settles the class of arguments that have none yet.
func (b *Builder) noteUses(in *Instr) {
	class, args := Int, in.Args[:]
	if in.Op.has(floatArgs) || in.Cond.IsFloat() {
		class = Float
	} else if in.Op == OpStore || in.Op == OpBarrier {
		args = args[:1]
	}
	for _, r := range args {
		if b.Instrs[r].Class == Either {
			b.Instrs[r].Class = class
		}
	}
}

// Finish ends the current block with a terminator that has no successor.
func (b *Builder) Finish(in Instr) {
	b.Emit(in)
	b.current = 0
}

// Jump ends the current block.
func (b *Builder) Jump(to BlockID, moves ...Move) {
	block := &b.Blocks[b.current]
	block.Next[0], block.Moves = to, append(block.Moves, moves...)
	b.link(to)
	b.Finish(Instr{Op: OpJump})
}

// Branch ends the current block, and returns its two successors.
func (b *Builder) Branch(cond Cond, x, y Ref) (ifTrue, ifFalse BlockID) {
	ifTrue, ifFalse = b.NewBlock(), b.NewBlock()
	b.Blocks[b.current].Next = [2]BlockID{ifTrue, ifFalse}
	b.link(ifTrue)
	b.link(ifFalse)
	b.learn(ifTrue, cond, x, y)
	b.learn(ifFalse, cond.Not(), x, y)
	b.Finish(Instr{Op: OpBranch, Cond: cond, Args: [3]Ref{x, y}})
	return ifTrue, ifFalse
}

// NewPhi adds a phi to a block that has no other code yet.
func (b *Builder) NewPhi(block BlockID, class Class) Ref {
	r := Ref(len(b.Instrs))
	b.Instrs = append(b.Instrs, Instr{Op: OpPhi, Class: class})
	b.Blocks[block].Code = append(b.Blocks[block].Code, r)
	return r
}

// Int returns a constant.
func (b *Builder) Int(i int64) Ref {
	e := b.known.find(key{op: OpConst, imm: i})
	if e.ref == 0 {
		e.ref = Ref(len(b.Instrs))
		b.Instrs = append(b.Instrs, Instr{Op: OpConst, Class: Int, Imm: i})
	}
	return e.ref
}

// Float returns a constant.
func (b *Builder) Float(f float64) Ref { return b.Int(int64(math.Float64bits(f))) }

// Op returns the result of a pure operation.
func (b *Builder) Op(op Op, args ...Ref) Ref {
	in := Instr{Op: op}
	copy(in.Args[:], args)
	if op.Commutes() && b.IsConst(in.Args[0]) {
		in.Args[0], in.Args[1] = in.Args[1], in.Args[0]
	}
	if r := b.fold(&in); r != 0 {
		return r
	}
	return b.Reuse(in, Immutable)
}

// Plus returns x + n.
func (b *Builder) Plus(x Ref, n int64) Ref { return b.Op(OpAdd, x, b.Int(n)) }

// Compare returns 1 if x cond y, and otherwise 0.
func (b *Builder) Compare(cond Cond, x, y Ref) Ref {
	if outcome, known := b.Decide(cond, x, y); known && outcome {
		return b.Int(1)
	} else if known {
		return b.Int(0)
	}
	return b.Reuse(Instr{Op: OpCompare, Cond: cond, Args: [3]Ref{x, y}}, Immutable)
}

// Guard exits unless x cond y.
func (b *Builder) Guard(cond Cond, x, y Ref, exit ExitIndex) {
	b.Emit(Instr{Op: OpGuard, Cond: cond, Args: [3]Ref{x, y}, Exit: exit})
	b.learn(b.current, cond, x, y)
}
