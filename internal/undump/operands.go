package undump

import "github.com/perigee-lua/perigee/internal/code"

// operands checks that everything i names exists and has the right type.
func (v *verifier) operands(i code.Instruction) {
	a, b, c := i.A(), i.B(), i.C()
	switch i.Op() {
	case code.OpJmp, code.OpExtraArg, code.OpMMBin, code.OpMMBinI, code.OpMMBinK:
		// These are checked with their neighbours or targets.

	case code.OpLoadI, code.OpLoadF, code.OpLoadFalse, code.OpLFalseSkip, code.OpLoadTrue,
		code.OpNewTable, code.OpTBC, code.OpTest,
		code.OpEqI, code.OpLtI, code.OpLeI, code.OpGtI, code.OpGeI:
		v.register(a)
	case code.OpMove, code.OpGetI, code.OpAddI, code.OpShrI, code.OpShlI,
		code.OpUnm, code.OpBNot, code.OpNot, code.OpLen,
		code.OpEq, code.OpLt, code.OpLe, code.OpTestSet:
		v.register(max(a, b))
	case code.OpGetTable, code.OpAdd, code.OpSub, code.OpMul, code.OpMod, code.OpPow, code.OpDiv,
		code.OpIDiv, code.OpBAnd, code.OpBOr, code.OpBXor, code.OpShl, code.OpShr:
		v.register(max(a, b, c))
	case code.OpLoadNil, code.OpSetList:
		v.register(a + b)
	case code.OpConcat:
		v.require(b >= 2, "too few operands")
		v.registers(a, b)
	case code.OpClose:
		v.registers(a, 0)

	case code.OpLoadK:
		v.register(a)
		v.constant(i.Bx())
	case code.OpLoadKX:
		v.register(a)
		v.constant(v.at(v.pc + 1).Ax())
	case code.OpEqK:
		v.register(a)
		v.constant(b)
	case code.OpAddK, code.OpSubK, code.OpMulK, code.OpModK, code.OpPowK, code.OpDivK, code.OpIDivK:
		v.register(max(a, b))
		v.require(v.constant(c).IsNumber(), "constant is not a number")
	case code.OpBAndK, code.OpBOrK, code.OpBXorK:
		v.register(max(a, b))
		v.require(v.constant(c).Kind == code.ConstInt, "constant is not an integer")

	case code.OpGetUpval, code.OpSetUpval:
		v.register(a)
		v.upvalue(b)
	case code.OpGetTabUp:
		v.register(a)
		v.upvalue(b)
		v.fieldName(c)
	case code.OpGetField:
		v.register(max(a, b))
		v.fieldName(c)
	case code.OpSetTabUp:
		v.upvalue(a)
		v.fieldName(b)
		v.registerOrConstant(i)
	case code.OpSetTable:
		v.register(max(a, b))
		v.registerOrConstant(i)
	case code.OpSetI:
		v.register(a)
		v.registerOrConstant(i)
	case code.OpSetField:
		v.register(a)
		v.fieldName(b)
		v.registerOrConstant(i)
	case code.OpSelf:
		v.register(max(a+1, b))
		v.registerOrConstant(i)
		v.require(!i.K() || v.constant(c).Kind == code.ConstString, "constant is not a string")

	case code.OpCall:
		v.registers(a, max(1, b, c-1))
	case code.OpTailCall:
		v.registers(a, max(1, b))
		v.frameExit(c)
	case code.OpReturn:
		v.registers(a, max(0, b-1))
		v.frameExit(c)
	case code.OpReturn0:
		v.frameExit(0)
	case code.OpReturn1:
		v.register(a)
		v.frameExit(0)

	case code.OpForPrep, code.OpForLoop:
		v.registers(a, code.NumericForState+1)
	case code.OpTForPrep, code.OpTForLoop:
		v.registers(a, code.GenericForState+1)
	case code.OpTForCall:
		v.require(c >= 1, "no loop variable")
		v.registers(a, code.GenericForState+max(c, code.IteratorCallSize))

	case code.OpClosure:
		v.register(a)
		v.require(i.Bx() < len(v.Children), "function out of range")
	case code.OpVararg:
		v.require(v.IsVararg, "no extra arguments")
		v.registers(a, max(1, c-1))
	case code.OpVarargPrep:
		v.require(v.IsVararg && v.pc == 0, "misplaced instruction")
		v.require(a == v.NumParams, "wrong number of parameters")

	default:
		v.reject("unknown opcode")
	}
}

func (v *verifier) register(reg int) { v.registers(reg, 1) }

func (v *verifier) registers(first, count int) {
	v.require(first+count <= v.MaxStack, "register out of range")
}

func (v *verifier) upvalue(index int) { v.require(index < len(v.Upvalues), "upvalue out of range") }

func (v *verifier) constant(index int) code.Constant {
	v.require(index < len(v.Constants), "constant out of range")
	return v.Constants[index]
}

func (v *verifier) fieldName(index int) {
	v.require(v.constant(index).IsShortString(), "constant is not a short string")
}

func (v *verifier) registerOrConstant(i code.Instruction) {
	if i.K() {
		v.constant(i.C())
	} else {
		v.register(i.C())
	}
}

// frameExit checks the operand with which a return finds where its frame began.
func (v *verifier) frameExit(c int) {
	want := 0
	if v.IsVararg {
		want = v.NumParams + 1
	}
	v.require(c == want, "return does not fit the parameters")
}
