package code

// An Opcode names an operation of the Lua 5.4 virtual machine.
type Opcode uint8

// R[x] is a register, K[x] a constant and U[x] an upvalue. RK(x) is K[x] if the
// k bit is set and R[x] otherwise. pc is the position of the next instruction.
const (
	// OpMove A B: R[A] = R[B].
	OpMove Opcode = iota
	// OpLoadI A sBx: R[A] = sBx, an integer.
	OpLoadI
	// OpLoadF A sBx: R[A] = sBx, a float.
	OpLoadF
	// OpLoadK A Bx: R[A] = K[Bx].
	OpLoadK
	// OpLoadKX A: R[A] = K[Ax of the EXTRAARG that follows].
	OpLoadKX
	// OpLoadFalse A: R[A] = false.
	OpLoadFalse
	// OpLFalseSkip A: R[A] = false, then skip one instruction.
	// With a LOADTRUE after it, it turns a condition into a value.
	OpLFalseSkip
	// OpLoadTrue A: R[A] = true.
	OpLoadTrue
	// OpLoadNil A B: R[A], ..., R[A+B] = nil.
	OpLoadNil
	// OpGetUpval A B: R[A] = U[B].
	OpGetUpval
	// OpSetUpval A B: U[B] = R[A].
	OpSetUpval

	// OpGetTabUp A B C: R[A] = U[B][K[C]], where K[C] is a short string.
	// Like every table access, it may run a metamethod, so the stack may move.
	OpGetTabUp
	// OpGetTable A B C: R[A] = R[B][R[C]].
	OpGetTable
	// OpGetI A B C: R[A] = R[B][C].
	OpGetI
	// OpGetField A B C: R[A] = R[B][K[C]], where K[C] is a short string.
	OpGetField
	// OpSetTabUp A B C k: U[A][K[B]] = RK(C), where K[B] is a short string.
	OpSetTabUp
	// OpSetTable A B C k: R[A][R[B]] = RK(C).
	OpSetTable
	// OpSetI A B C k: R[A][B] = RK(C).
	OpSetI
	// OpSetField A B C k: R[A][K[B]] = RK(C), where K[B] is a short string.
	OpSetField
	// OpNewTable A B C k: R[A] = {}, with room for 2^(B-1) fields (none if B is 0)
	// and C items. An EXTRAARG always follows; with k it adds Ax*256 items.
	OpNewTable
	// OpSelf A B C k: R[A+1] = R[B]; R[A] = R[B][RK(C)].
	// A constant key is a string, but not always a short one.
	OpSelf

	// OpAddI A B sC: R[A] = R[B] + sC.
	// This and every opcode up to OpShr is followed by an MMBIN, MMBINI or MMBINK,
	// which it skips when it can compute the result itself.
	OpAddI
	// OpAddK A B C: R[A] = R[B] + K[C], where K[C] is a number.
	OpAddK
	// OpSubK A B C: R[A] = R[B] - K[C], where K[C] is a number.
	OpSubK
	// OpMulK A B C: R[A] = R[B] * K[C], where K[C] is a number.
	OpMulK
	// OpModK A B C: R[A] = R[B] % K[C], where K[C] is a number.
	OpModK
	// OpPowK A B C: R[A] = R[B] ^ K[C], where K[C] is a number.
	OpPowK
	// OpDivK A B C: R[A] = R[B] / K[C], where K[C] is a number.
	OpDivK
	// OpIDivK A B C: R[A] = R[B] // K[C], where K[C] is a number.
	OpIDivK
	// OpBAndK A B C: R[A] = R[B] & K[C], where K[C] is an integer.
	OpBAndK
	// OpBOrK A B C: R[A] = R[B] | K[C], where K[C] is an integer.
	OpBOrK
	// OpBXorK A B C: R[A] = R[B] ~ K[C], where K[C] is an integer.
	OpBXorK
	// OpShrI A B sC: R[A] = R[B] >> sC.
	OpShrI
	// OpShlI A B sC: R[A] = sC << R[B]. The immediate is the value, not the count.
	OpShlI
	// OpAdd A B C: R[A] = R[B] + R[C].
	OpAdd
	// OpSub A B C: R[A] = R[B] - R[C].
	OpSub
	// OpMul A B C: R[A] = R[B] * R[C].
	OpMul
	// OpMod A B C: R[A] = R[B] % R[C].
	OpMod
	// OpPow A B C: R[A] = R[B] ^ R[C].
	OpPow
	// OpDiv A B C: R[A] = R[B] / R[C].
	OpDiv
	// OpIDiv A B C: R[A] = R[B] // R[C].
	OpIDiv
	// OpBAnd A B C: R[A] = R[B] & R[C].
	OpBAnd
	// OpBOr A B C: R[A] = R[B] | R[C].
	OpBOr
	// OpBXor A B C: R[A] = R[B] ~ R[C].
	OpBXor
	// OpShl A B C: R[A] = R[B] << R[C].
	OpShl
	// OpShr A B C: R[A] = R[B] >> R[C].
	OpShr

	// OpMMBin A B C: call metamethod C on R[A] and R[B].
	// The result goes to R[A] of the previous instruction.
	OpMMBin
	// OpMMBinI A sB C k: call metamethod C on R[A] and sB, swapped if k.
	// x - 1 is an ADDI of -1 and x << 1 a SHRI by -1; here they are as written.
	OpMMBinI
	// OpMMBinK A B C k: call metamethod C on R[A] and K[B], swapped if k.
	OpMMBinK

	// OpUnm A B: R[A] = -R[B].
	OpUnm
	// OpBNot A B: R[A] = ~R[B].
	OpBNot
	// OpNot A B: R[A] = not R[B].
	OpNot
	// OpLen A B: R[A] = #R[B].
	OpLen
	// OpConcat A B: R[A] = R[A] .. R[A+1] .. (and so on) .. R[A+B-1].
	OpConcat

	// OpClose A: close the upvalues and to-be-closed variables from R[A] up.
	OpClose
	// OpTBC A: mark R[A] as to be closed.
	OpTBC
	// OpJmp sJ: pc += sJ.
	OpJmp

	// OpEq A B k: take the next jump if (R[A] == R[B]) == k, else skip it.
	OpEq
	// OpLt A B k: take the next jump if (R[A] < R[B]) == k, else skip it.
	OpLt
	// OpLe A B k: take the next jump if (R[A] <= R[B]) == k, else skip it.
	OpLe
	// OpEqK A B k: take the next jump if (R[A] == K[B]) == k, else skip it.
	OpEqK
	// OpEqI A sB C k: take the next jump if (R[A] == sB) == k, else skip it.
	// Here and in the next four, C is 1 if sB stands for a float.
	OpEqI
	// OpLtI A sB C k: take the next jump if (R[A] < sB) == k, else skip it.
	OpLtI
	// OpLeI A sB C k: take the next jump if (R[A] <= sB) == k, else skip it.
	OpLeI
	// OpGtI A sB C k: take the next jump if (R[A] > sB) == k, else skip it.
	OpGtI
	// OpGeI A sB C k: take the next jump if (R[A] >= sB) == k, else skip it.
	OpGeI
	// OpTest A k: take the next jump if the truth of R[A] is k, else skip it.
	OpTest
	// OpTestSet A B k: if the truth of R[B] is k, R[A] = R[B] and take the next
	// jump, else skip it.
	OpTestSet

	// OpCall A B C: R[A], ..., R[A+C-2] = R[A](R[A+1], ..., R[A+B-1]).
	// If B is 0 the arguments run to the top. If C is 0 every result is kept and
	// the top is left open.
	OpCall
	// OpTailCall A B C k: return R[A](R[A+1], ..., R[A+B-1]).
	// B is as in CALL; C and k are as in RETURN.
	OpTailCall
	// OpReturn A B C k: return R[A], ..., R[A+B-2], or up to the top if B is 0.
	// With k, upvalues and variables are closed first. C is 1 + the number of
	// parameters in a vararg function, and otherwise 0.
	OpReturn
	// OpReturn0: return. Its A means nothing.
	OpReturn0
	// OpReturn1 A: return R[A].
	OpReturn1

	// OpForLoop A Bx: step the loop in R[A], R[A+1], R[A+2]; if it goes on,
	// set R[A+3] and pc -= Bx.
	OpForLoop
	// OpForPrep A Bx: check the start, limit and step in R[A], R[A+1], R[A+2] and
	// set R[A+3]; if the loop does not run at all, pc += Bx + 1.
	OpForPrep
	// OpTForPrep A Bx: mark R[A+3] as to be closed; pc += Bx, to the TFORCALL.
	OpTForPrep
	// OpTForCall A C: R[A+4], ..., R[A+3+C] = R[A](R[A+1], R[A+2]).
	// The call is set up in R[A+4], R[A+5] and R[A+6].
	OpTForCall
	// OpTForLoop A Bx: if R[A+4] is not nil, R[A+2] = R[A+4] and pc -= Bx.
	OpTForLoop

	// OpSetList A B C k: R[A][C+i] = R[A+i] for i = 1, ..., B, or up to the top
	// if B is 0. With k an EXTRAARG follows and adds Ax*256 to C.
	OpSetList
	// OpClosure A Bx: R[A] = a closure of child function Bx.
	OpClosure
	// OpVararg A C: R[A], ..., R[A+C-2] = the extra arguments.
	// If C is 0 all of them are copied and the top is left open.
	OpVararg
	// OpVarargPrep A: set aside the arguments after the first A.
	OpVarargPrep
	// OpExtraArg Ax: an operand of the previous instruction. It never runs.
	OpExtraArg
)

// NumOpcodes is the number of valid opcodes.
const NumOpcodes = int(OpExtraArg) + 1

type property uint8

const (
	setsA property = 1 << iota
	isTest
	isMMBin
	usesTop // when B is 0
	setsTop // when C is 0
)

// opcodes spans the whole opcode field, so that any instruction can index it.
var opcodes = [maxOp + 1]struct {
	name       string
	properties property
}{
	OpMove:       {"MOVE", setsA},
	OpLoadI:      {"LOADI", setsA},
	OpLoadF:      {"LOADF", setsA},
	OpLoadK:      {"LOADK", setsA},
	OpLoadKX:     {"LOADKX", setsA},
	OpLoadFalse:  {"LOADFALSE", setsA},
	OpLFalseSkip: {"LFALSESKIP", setsA},
	OpLoadTrue:   {"LOADTRUE", setsA},
	OpLoadNil:    {"LOADNIL", setsA},
	OpGetUpval:   {"GETUPVAL", setsA},
	OpSetUpval:   {"SETUPVAL", 0},
	OpGetTabUp:   {"GETTABUP", setsA},
	OpGetTable:   {"GETTABLE", setsA},
	OpGetI:       {"GETI", setsA},
	OpGetField:   {"GETFIELD", setsA},
	OpSetTabUp:   {"SETTABUP", 0},
	OpSetTable:   {"SETTABLE", 0},
	OpSetI:       {"SETI", 0},
	OpSetField:   {"SETFIELD", 0},
	OpNewTable:   {"NEWTABLE", setsA},
	OpSelf:       {"SELF", setsA},
	OpAddI:       {"ADDI", setsA},
	OpAddK:       {"ADDK", setsA},
	OpSubK:       {"SUBK", setsA},
	OpMulK:       {"MULK", setsA},
	OpModK:       {"MODK", setsA},
	OpPowK:       {"POWK", setsA},
	OpDivK:       {"DIVK", setsA},
	OpIDivK:      {"IDIVK", setsA},
	OpBAndK:      {"BANDK", setsA},
	OpBOrK:       {"BORK", setsA},
	OpBXorK:      {"BXORK", setsA},
	OpShrI:       {"SHRI", setsA},
	OpShlI:       {"SHLI", setsA},
	OpAdd:        {"ADD", setsA},
	OpSub:        {"SUB", setsA},
	OpMul:        {"MUL", setsA},
	OpMod:        {"MOD", setsA},
	OpPow:        {"POW", setsA},
	OpDiv:        {"DIV", setsA},
	OpIDiv:       {"IDIV", setsA},
	OpBAnd:       {"BAND", setsA},
	OpBOr:        {"BOR", setsA},
	OpBXor:       {"BXOR", setsA},
	OpShl:        {"SHL", setsA},
	OpShr:        {"SHR", setsA},
	OpMMBin:      {"MMBIN", isMMBin},
	OpMMBinI:     {"MMBINI", isMMBin},
	OpMMBinK:     {"MMBINK", isMMBin},
	OpUnm:        {"UNM", setsA},
	OpBNot:       {"BNOT", setsA},
	OpNot:        {"NOT", setsA},
	OpLen:        {"LEN", setsA},
	OpConcat:     {"CONCAT", setsA},
	OpClose:      {"CLOSE", 0},
	OpTBC:        {"TBC", 0},
	OpJmp:        {"JMP", 0},
	OpEq:         {"EQ", isTest},
	OpLt:         {"LT", isTest},
	OpLe:         {"LE", isTest},
	OpEqK:        {"EQK", isTest},
	OpEqI:        {"EQI", isTest},
	OpLtI:        {"LTI", isTest},
	OpLeI:        {"LEI", isTest},
	OpGtI:        {"GTI", isTest},
	OpGeI:        {"GEI", isTest},
	OpTest:       {"TEST", isTest},
	OpTestSet:    {"TESTSET", setsA | isTest},
	OpCall:       {"CALL", setsA | usesTop | setsTop},
	OpTailCall:   {"TAILCALL", setsA | usesTop | setsTop},
	OpReturn:     {"RETURN", usesTop},
	OpReturn0:    {"RETURN0", 0},
	OpReturn1:    {"RETURN1", 0},
	OpForLoop:    {"FORLOOP", setsA},
	OpForPrep:    {"FORPREP", setsA},
	OpTForPrep:   {"TFORPREP", 0},
	OpTForCall:   {"TFORCALL", 0},
	OpTForLoop:   {"TFORLOOP", setsA},
	OpSetList:    {"SETLIST", usesTop},
	OpClosure:    {"CLOSURE", setsA},
	OpVararg:     {"VARARG", setsA | setsTop},
	OpVarargPrep: {"VARARGPREP", setsA | usesTop},
	OpExtraArg:   {"EXTRAARG", 0},
}

func (op Opcode) has(p property) bool { return opcodes[op&maxOp].properties&p != 0 }

// String returns the name that listings use.
func (op Opcode) String() string {
	if int(op) >= NumOpcodes {
		return "INVALID"
	}
	return opcodes[op].name
}

// SetsA reports whether op counts as writing R[A] when an error message traces
// where a value came from.
func (op Opcode) SetsA() bool { return op.has(setsA) }

// IsTest reports whether op decides whether the JMP after it is taken.
func (op Opcode) IsTest() bool { return op.has(isTest) }

// IsArith reports whether op is a binary arithmetic or bitwise operation, and so
// is followed by an MMBIN, MMBINI or MMBINK.
func (op Opcode) IsArith() bool { return OpAddI <= op && op <= OpShr }

// IsMMBin reports whether op is the metamethod fallback of the instruction before it.
func (op Opcode) IsMMBin() bool { return op.has(isMMBin) }
