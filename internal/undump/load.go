package undump

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
)

// maxNesting bounds the recursion of everything that walks a function's children.
// Source text cannot nest past 200, and luac adds one level each time it combines.
const maxNesting = 1000

// Load reads and verifies a binary chunk. Bytes after its end are ignored. The
// error is an *Error. Neither it nor the function points into data or chunkName.
func Load(data, chunkName string) (main *code.Proto, err error) {
	defer catchError(&err, chunkName)
	r := reader{rest: data}
	r.header()
	upvalues := int(r.byte())
	p := r.function(&code.Proto{}, 1)
	if upvalues != len(p.Upvalues) {
		fail(reasonCorrupted, "its two counts of upvalues differ")
	}
	verifyTree(p, 1)
	return p, nil
}

func checkNesting(depth int) {
	if depth > maxNesting {
		fail(reasonInvalid, "functions are nested too deeply")
	}
}

func (r *reader) function(parent *code.Proto, depth int) *code.Proto {
	checkNesting(depth)
	p := new(code.Proto)
	if p.Source, p.HasSource = r.string(); !p.HasSource {
		p.Source, p.HasSource = parent.Source, parent.HasSource
	}
	p.LineDefined, p.LastLineDefined = int(r.int32()), int(r.int32())
	p.NumParams, p.IsVararg, p.MaxStack = int(r.byte()), r.byte() != 0, int(r.byte())
	p.Code, p.Constants, p.Upvalues = r.code(), r.constants(), r.upvalues()
	// No room is made ahead here: every level could claim the same remaining bytes.
	for range r.count(1) {
		p.Children = append(p.Children, r.function(p, depth+1))
	}
	p.LineDeltas, p.AbsLines, p.Locals = r.lineDeltas(), r.absLines(), r.locals()
	r.upvalueNames(p.Upvalues)
	return p
}

func (r *reader) code() []code.Instruction {
	list := makeList[code.Instruction](r, instructionSize)
	for pc := range list {
		list[pc] = code.Instruction(uint32At(r.take(instructionSize)))
	}
	return list
}

func (r *reader) constants() []code.Constant {
	list := makeList[code.Constant](r, 1)
	for i := range list {
		list[i] = r.constant()
	}
	return list
}

func (r *reader) constant() (k code.Constant) {
	switch tag(r.byte()) {
	case tagNil:
	case tagFalse:
		k.Kind = code.ConstFalse
	case tagTrue:
		k.Kind = code.ConstTrue
	case tagInt:
		k = code.IntConstant(int64(r.word()))
	case tagFloat:
		k = code.FloatConstant(math.Float64frombits(r.word()))
	case tagShortString, tagLongString:
		s, present := r.string()
		if !present {
			fail("bad format for constant string", "")
		}
		k = code.StringConstant(s)
	default:
		fail(reasonCorrupted, "a constant has an unknown type")
	}
	return k
}

func (r *reader) upvalues() []code.Upvalue {
	list := makeList[code.Upvalue](r, 3)
	for i := range list {
		list[i] = code.Upvalue{InStack: r.byte() != 0, Index: r.byte(), Kind: code.VarKind(r.byte())}
	}
	return list
}

func (r *reader) lineDeltas() []int8 {
	list := makeList[int8](r, 1)
	deltas := r.take(len(list))
	for pc := range list {
		list[pc] = int8(deltas[pc])
	}
	return list
}

func (r *reader) absLines() []code.AbsLine {
	list := makeList[code.AbsLine](r, 2)
	for i := range list {
		list[i] = code.AbsLine{PC: r.int32(), Line: r.int32()}
	}
	return list
}

func (r *reader) locals() []code.Local {
	list := makeList[code.Local](r, 3)
	for i := range list {
		name, _ := r.string()
		list[i] = code.Local{Name: name, StartPC: r.int32(), EndPC: r.int32()}
	}
	return list
}

func (r *reader) upvalueNames(upvalues []code.Upvalue) {
	count := r.count(1)
	if count != 0 && count != len(upvalues) {
		fail(reasonCorrupted, "the names of upvalues do not match their number")
	}
	for i := range count {
		upvalues[i].Name, _ = r.string()
	}
}
