package ir

// An Op is an operation. A, B and C are its Args.
type Op uint8

const (
	_ Op = iota

	OpConst     // Imm; in no block
	OpFixed     // Base, Frame or Context; in no block
	OpUndefined // any value, on a path that a guard never lets run
	OpPhi

	OpAdd // A + B, wrapping around; and so on
	OpSub
	OpMul
	OpAnd
	OpOr
	OpXor
	OpShl     // A << B, for B below 64
	OpShr     // the same to the right, with zeros
	OpSar     // the same with the sign
	OpMulHigh // the upper half of the unsigned A * B
	OpDiv     // the unsigned A / B
	OpCompare // 1 if A Cond B, else 0
	OpSelect  // B if A is not zero, else C

	OpFAdd
	OpFSub
	OpFMul
	OpFDiv
	OpFNeg
	OpFAbs
	OpFSqrt
	OpFFloor
	OpFCeil
	OpToFloat // the integer A, rounded
	OpToInt   // the float A, truncated; the least integer if it does not fit

	OpLoad  // Width bytes at A + Imm
	OpStore // B into Width bytes at A + Imm

	// The finds give a key's slot in table A, or the nil node.
	OpFindField  // B is a constant short string, probably in node Imm
	OpFindString // B is a short string
	OpFindInt    // B is an integer
	OpFindAny    // B is a payload and C its tag
	OpLookup     // as OpFindString, but through __index tables; exits at any other __index
	OpLength     // the border of table A

	OpGuard          // exits unless A Cond B
	OpCheckInArray   // exits unless integer B is a key of table A's array
	OpCheckNoHandler // exits if tag B is nil, and table A's metatable has the event with name C and bit Imm
	OpNext           // advances the generic loop at slot Imm over next, in memory: 0 at the end; exits if it is lost

	OpNewTable // a table like Images[Imm]; exits to collect
	OpAlloc    // a block of Imm bytes; exits to collect
	OpBarrier  // follows a store in object A of payload B with tag C
	OpCapture  // the open upvalue of the slot at address A; exits to collect
	OpClose    // closes the upvalues from address A on
	OpMove     // copies C values from address B to A, upwards; if there is none, stores one nil
	OpPoll     // counts a backward jump; exits to serve an interrupt
	OpSample   // SamplePoints[Imm]: serves a profiler, if it is asking
	OpHelper   // the payload that helper Imm returns; if it has an exit, takes it when the helper declines

	OpCall // Calls[Imm] of payload A with tag B and C arguments; gives the number of results
	OpStep // has the VM execute the instruction at address Imm

	OpJump
	OpBranch   // on A Cond B
	OpExit     // always exits
	OpReturn   // B values, which are where the function was: at address A, if it has varargs
	OpTailCall // of Lua function C, with B arguments; A is as for OpReturn

	numOps
)

// ProbablyAbsent is the Imm of an OpFindField that expects to find nothing.
const ProbablyAbsent = -1

type property uint8

const (
	hasResult property = 1 << iota
	hasEffect          // it stays even if its result is unused
	commutes
	floatArgs
	floatResult
	// The result may be written before the arguments have been read for the last time.
	earlyResult
)

const (
	intOp   = hasResult
	floatOp = hasResult | floatArgs | floatResult
	findOp  = hasResult | earlyResult
)

var ops = [numOps]struct {
	name       string
	properties property
}{
	OpConst: {"const", 0}, OpFixed: {"fixed", 0}, OpUndefined: {"undefined", hasResult}, OpPhi: {"phi", hasResult},

	OpAdd: {"add", intOp | commutes}, OpSub: {"sub", intOp}, OpMul: {"mul", intOp | commutes},
	OpAnd: {"and", intOp | commutes}, OpOr: {"or", intOp | commutes}, OpXor: {"xor", intOp | commutes},
	OpShl: {"shl", intOp}, OpShr: {"shr", intOp}, OpSar: {"sar", intOp},
	OpMulHigh: {"mulhigh", intOp}, OpDiv: {"div", intOp}, OpCompare: {"compare", intOp}, OpSelect: {"select", intOp},

	// Float operations are not marked as commuting: the order decides which NaN survives.
	OpFAdd: {"fadd", floatOp}, OpFSub: {"fsub", floatOp}, OpFMul: {"fmul", floatOp}, OpFDiv: {"fdiv", floatOp},
	OpFNeg: {"fneg", floatOp}, OpFAbs: {"fabs", floatOp}, OpFSqrt: {"fsqrt", floatOp},
	OpFFloor: {"ffloor", floatOp}, OpFCeil: {"fceil", floatOp},
	OpToFloat: {"tofloat", hasResult | floatResult}, OpToInt: {"toint", hasResult | floatArgs},

	OpLoad: {"load", hasResult}, OpStore: {"store", hasEffect},

	// Finding an integer, and finding a border, can move the table's length hint.
	OpFindField: {"findfield", findOp}, OpFindString: {"findstring", findOp},
	OpFindInt: {"findint", findOp | hasEffect}, OpFindAny: {"findany", findOp | hasEffect},
	OpLookup: {"lookup", findOp | hasEffect}, OpLength: {"length", findOp | hasEffect},

	OpGuard: {"guard", hasEffect}, OpCheckInArray: {"checkinarray", hasEffect},
	OpCheckNoHandler: {"checknohandler", hasEffect}, OpNext: {"next", findOp | hasEffect},

	// Programs allocate to make the collector run, so even an unused object is made.
	OpNewTable: {"newtable", findOp | hasEffect}, OpAlloc: {"alloc", findOp | hasEffect},
	OpBarrier: {"barrier", hasEffect},
	OpCapture: {"capture", findOp | hasEffect}, OpClose: {"close", hasEffect}, OpMove: {"move", hasEffect},
	OpPoll: {"poll", hasEffect}, OpHelper: {"helper", findOp | hasEffect},

	OpSample: {"sample", hasEffect},

	OpCall: {"call", hasResult | hasEffect}, OpStep: {"step", hasEffect},

	OpJump: {"jump", hasEffect}, OpBranch: {"branch", hasEffect}, OpExit: {"exit", hasEffect},
	OpReturn: {"return", hasEffect}, OpTailCall: {"tailcall", hasEffect},
}

func (op Op) String() string      { return ops[op].name }
func (op Op) has(p property) bool { return ops[op].properties&p != 0 }

// Commutes reports whether the two arguments can be swapped.
func (op Op) Commutes() bool { return op.has(commutes) }

// A Cond is a relation between two words. Each is next to its negation.
type Cond uint8

const (
	Eq Cond = iota
	Ne
	Lt
	Ge
	Le
	Gt
	Below // unsigned
	AboveOrEq
	NoneOf // A & B == 0
	AnyOf
	In // bit A of B is set
	NotIn
	FEq
	FNe
	FLt
	FNotLt
	FLe
	FNotLe
)

var condNames = [...]string{
	"==", "!=", "<", ">=", "<=", ">", "u<", "u>=", "noneof", "anyof", "in", "notin",
	"f==", "f!=", "f<", "!f<", "f<=", "!f<=",
}

func (c Cond) String() string { return condNames[c] }
func (c Cond) Not() Cond      { return c ^ 1 }
func (c Cond) IsFloat() bool  { return c >= FEq }
