package ir

// An Origin is the bytecode that an instruction was made for.
type Origin struct {
	Inside int32 // an index in Func.Inlined
	PC     int32
	Line   int32
}

// A sample point costs about two instructions. So it waits for this many, and a
// shorter stretch is charged to the next one.
const (
	minPerLine     = 24
	minPerFunction = 8
)

// A stretch is the code that has run since the last sample point.
type stretch struct {
	origin Origin // of its last instruction
	length int
}

// AddSamplePoints ends each line with an OpSample, which notices a profiler's request
// that came while the line ran. It needs Origins.
func (f *Func) AddSamplePoints() {
	atStart := make([]stretch, len(f.Blocks))
	var code []Ref
	for _, id := range f.Order {
		block, s := &f.Blocks[id], atStart[id]
		code = code[:0]
		for _, r := range block.Code {
			if op := f.Instrs[r].Op; op != OpPhi {
				if s.endsBefore(op, f.Origins[r]) {
					code, s.length = append(code, f.newSamplePoint(s.origin)), 0
				}
				s.extend(op, f.Origins[r])
			}
			code = append(code, r)
		}
		block.Code = append(block.Code[:0], code...)
		for _, next := range block.Next {
			if s.length >= atStart[next].length {
				atStart[next] = s
			}
		}
	}
}

func (s *stretch) endsBefore(op Op, next Origin) bool {
	switch op {
	case OpCall, OpStep, OpReturn, OpTailCall, OpPoll:
		return s.length >= minPerFunction || s.length > 0 && op == OpPoll
	case OpJump: // where paths meet, it is too late to tell which one ran
		return s.length >= minPerLine
	}
	return next.Inside != s.origin.Inside && s.length >= minPerFunction ||
		next.Line != s.origin.Line && s.length >= minPerLine
}

func (s *stretch) extend(op Op, origin Origin) {
	switch op {
	case OpJump, OpPoll, OpUndefined:
		return
	case OpHelper, OpNewTable, OpAlloc, OpNext, OpLookup, OpFindAny, OpFindString, OpDiv, OpFDiv, OpFSqrt:
		s.length += minPerLine
	case OpFindField, OpFindInt, OpLength, OpCapture, OpClose, OpMove, OpCall, OpStep:
		s.length += minPerFunction
	default:
		s.length++
	}
	s.origin = origin
}

func (f *Func) newSamplePoint(origin Origin) Ref {
	f.Instrs = append(f.Instrs, Instr{Op: OpSample, Class: Int, Imm: int64(len(f.SamplePoints))})
	f.SamplePoints = append(f.SamplePoints, origin)
	return Ref(len(f.Instrs) - 1)
}

func (b *Builder) noteOrigin(r Ref) {
	b.Origins = append(b.Origins, make([]Origin, int(r)-len(b.Origins))...)
	b.Origins = append(b.Origins, b.Locate())
}
