package code

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/perigee-lua/perigee/internal/numfmt"
)

// String returns the opcode and operands, such as "ADDI 0 1 -1".
func (i Instruction) String() string { return words(i.Op().String(), i.Operands()) }

// Operands returns the operands of i as a listing shows them.
func (i Instruction) Operands() string {
	a, b, c, k := i.A(), i.B(), i.C(), bit(i.K())
	switch i.Op() {
	case OpReturn0:
		return ""
	case OpJmp:
		return fmt.Sprint(i.SJ())
	case OpExtraArg:
		return fmt.Sprint(i.Ax())
	case OpLoadKX, OpLoadFalse, OpLFalseSkip, OpLoadTrue, OpClose, OpTBC, OpReturn1, OpVarargPrep:
		return fmt.Sprint(a)
	case OpLoadI, OpLoadF:
		return fmt.Sprint(a, i.SBx())
	case OpLoadK, OpClosure, OpForLoop, OpForPrep, OpTForPrep, OpTForLoop:
		return fmt.Sprint(a, i.Bx())
	case OpMove, OpLoadNil, OpGetUpval, OpSetUpval, OpUnm, OpBNot, OpNot, OpLen, OpConcat:
		return fmt.Sprint(a, b)
	case OpTForCall, OpVararg:
		return fmt.Sprint(a, c)
	case OpTest:
		return fmt.Sprint(a, k)
	case OpEq, OpLt, OpLe, OpEqK, OpTestSet:
		return fmt.Sprint(a, b, k)
	case OpEqI, OpLtI, OpLeI, OpGtI, OpGeI:
		return fmt.Sprint(a, i.SB(), k)
	case OpAddI, OpShrI, OpShlI:
		return fmt.Sprint(a, b, i.SC())
	case OpMMBinI:
		return fmt.Sprint(a, i.SB(), c, k)
	case OpMMBinK:
		return fmt.Sprint(a, b, c, k)
	case OpSetTabUp, OpSetTable, OpSetI, OpSetField, OpSelf, OpTailCall, OpReturn:
		return fmt.Sprint(a, b, c) + ifK(i, "k")
	}
	return fmt.Sprint(a, b, c)
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

func ifK(i Instruction, text string) string {
	if i.K() {
		return text
	}
	return ""
}

// String returns k as a listing shows it.
func (k Constant) String() string {
	switch k.Kind {
	case ConstNil:
		return "nil"
	case ConstInt:
		return strconv.FormatInt(k.Int(), 10)
	case ConstFloat:
		return string(numfmt.AppendFloat(nil, k.Float()))
	case ConstString:
		return quote(k.text)
	}
	return strconv.FormatBool(k.Kind == ConstTrue)
}

func quote(s string) string {
	const special, escapes = "\"\\\a\b\f\n\r\t\v", `"\abfnrtv`
	out := []byte{'"'}
	for _, c := range []byte(s) {
		if i := strings.IndexByte(special, c); i >= 0 {
			out = append(out, '\\', escapes[i])
		} else if c < ' ' || c > '~' {
			out = fmt.Appendf(out, `\%03d`, c)
		} else {
			out = append(out, c)
		}
	}
	return string(append(out, '"'))
}
