package ir

// A Region is a part of memory. A store changes one, so loads from the others
// can still be reused.
type Region uint8

const (
	// Immutable memory never changes. Like pure operations, loads from it are
	// reused up to the next call.
	Immutable Region = iota
	Layouts          // tables' layouts and metatables
	Parts            // where tables' arrays and nodes are, their sizes, and which keys have slots
	Hints            // tables' length hints
	Elements         // the values of keys that are not short strings
	Upvalues         // the values of upvalues
	Locations        // and where they are
	AnyField         // changes along with each of the fields' regions
	// The values of short-string keys are spread over these by name.
	firstField
	numRegions = firstField + 8

	// Volatile memory is read afresh each time.
	Volatile = numRegions
)

// FieldRegion returns the region for the field name with a number.
func FieldRegion(n int) Region { return firstField + Region(n%int(numRegions-firstField)) }

// Regions is a set of them.
type Regions uint16

const (
	AllRegions Regions = 1<<numRegions - 1
	AllFields          = AllRegions &^ (1<<AnyField - 1)
)

func (r Region) Set() Regions { return 1 << r }

type version uint32

// Memory gives each region a version, which is replaced whenever the region may change.
type Memory [numRegions]version

// Changed returns the regions whose versions differ.
func (m *Memory) Changed(other *Memory) (regions Regions) {
	for r := range m {
		if m[r] != other[r] {
			regions |= 1 << r
		}
	}
	return regions
}

// Clobber says that regions may have changed.
func (b *Builder) Clobber(regions Regions) {
	b.lastVersion++
	for r := range b.Memory {
		if regions&(1<<r) != 0 {
			b.Memory[r] = b.lastVersion
		}
	}
}

// A key identifies a computation, or with OpGuard, a fact.
type key struct {
	op      Op
	cond    Cond
	width   Width
	region  Region
	version version
	args    [3]Ref
	imm     int64
}

type entry struct {
	key
	ref        Ref
	block      BlockID
	generation uint32
}

// A valueTable remembers the latest instruction for each key.
type valueTable struct {
	entries    []entry
	used       int
	generation uint32
}

func (t *valueTable) reset() {
	if t.entries == nil {
		t.entries = make([]entry, 1024)
	}
	t.used = 0
	t.generation++
}

// find returns the entry for k, whose ref is zero if it is new.
func (t *valueTable) find(k key) *entry {
	if t.used*2 >= len(t.entries) {
		t.grow()
	}
	const prime = 0x9E3779B97F4A7C15
	h := (uint64(k.imm)*prime>>20 ^ uint64(k.op)<<56 ^ uint64(k.cond)<<48 ^ uint64(k.version)<<32 ^
		uint64(k.args[0])<<16 ^ uint64(k.args[1])) * prime >> 32
	for ; ; h++ {
		e := &t.entries[h&uint64(len(t.entries)-1)]
		if e.generation != t.generation {
			*e = entry{key: k, generation: t.generation}
			t.used++
			return e
		}
		if e.key == k {
			return e
		}
	}
}

func (t *valueTable) grow() {
	old := t.entries
	t.entries, t.used = make([]entry, 4*len(old)), 0
	for i := range old {
		if old[i].generation == t.generation {
			*t.find(old[i].key) = old[i]
		}
	}
}

func (b *Builder) entryFor(in *Instr, region Region) *entry {
	return b.known.find(key{in.Op, in.Cond, in.Width, region, b.Memory[region], in.Args, in.Imm})
}

// Known returns an earlier result of an instruction that depends on region, or zero.
func (b *Builder) Known(in Instr, region Region) Ref {
	if e := b.entryFor(&in, region); b.holdsHere(e) {
		return e.ref
	}
	return 0
}

// Remember makes r the result of an instruction until region changes.
func (b *Builder) Remember(in Instr, region Region, r Ref) {
	e := b.entryFor(&in, region)
	e.ref, e.block = r, b.current
}

// Reuse emits an instruction that depends on region, unless its result is known.
func (b *Builder) Reuse(in Instr, region Region) Ref {
	if region == Volatile {
		return b.Emit(in)
	}
	e := b.entryFor(&in, region)
	if !b.holdsHere(e) {
		e.ref, e.block = b.Emit(in), b.current
	}
	return e.ref
}

func (b *Builder) access(op Op, width Width, address Ref, offset int32) Instr {
	imm := int64(offset)
	if def := &b.Instrs[address]; def.Op == OpAdd {
		if n, ok := b.ConstValue(def.Args[1]); ok && -1<<24 < n && n < 1<<24 {
			address, imm = def.Args[0], imm+n
		}
	}
	return Instr{Op: op, Width: width, Args: [3]Ref{address}, Imm: imm}
}

// Load reads memory.
func (b *Builder) Load(width Width, address Ref, offset int32, region Region) Ref {
	return b.Reuse(b.access(OpLoad, width, address, offset), region)
}

// Store writes memory. The caller clobbers the regions concerned.
func (b *Builder) Store(width Width, address Ref, offset int32, v Ref) {
	in := b.access(OpStore, width, address, offset)
	in.Args[1] = v
	b.Emit(in)
}

// Holds says that memory holds v, so that a load of it need not be made.
func (b *Builder) Holds(width Width, address Ref, offset int32, region Region, v Ref) {
	if region != Volatile {
		b.Remember(b.access(OpLoad, width, address, offset), region, v)
	}
}

func (b *Builder) fact(cond Cond, x, y Ref) *entry {
	return b.known.find(key{op: OpGuard, cond: cond, args: [3]Ref{x, y}})
}

// learn records that x cond y in a block and in those that it dominates.
func (b *Builder) learn(block BlockID, cond Cond, x, y Ref) {
	e := b.fact(cond, x, y)
	e.ref, e.block = x, block
	if cond == Eq && b.IsConst(y) {
		e = b.fact(Eq, x, 0)
		e.ref, e.block = y, block
	}
}

func (b *Builder) holdsHere(e *entry) bool {
	return e.ref != 0 && b.Blocks[e.block].depth != 0 && b.dominatesCurrent(e.block)
}

// Resolve returns the constant that x is known to equal here, or else x.
func (b *Builder) Resolve(x Ref) Ref {
	if !b.IsConst(x) {
		if e := b.fact(Eq, x, 0); b.holdsHere(e) {
			return e.ref
		}
	}
	return x
}

// Decide returns the outcome of x cond y, if it is known here.
func (b *Builder) Decide(cond Cond, x, y Ref) (outcome, known bool) {
	if j, ok := b.ConstValue(y); ok {
		if i, ok := b.ConstValue(b.Resolve(x)); ok {
			return evaluate(cond, i, j), true
		}
	}
	switch {
	case x == y && cond <= Ne:
		return cond == Eq, true
	case b.holdsHere(b.fact(cond, x, y)):
		return true, true
	}
	return false, b.holdsHere(b.fact(cond.Not(), x, y))
}
