package undump

import (
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
)

// The frame and the constants of the functions under test.
const (
	frame = 8
	last  = frame - 1
)

const (
	kShort = iota
	kLong
	kInt
	kFloat
	kMissing
)

var (
	abc, abx = code.ABC, code.ABx
	return0  = abc(code.OpReturn0, 0, 1, 0)
)

// function returns a function with one upvalue and one child that runs body and returns.
func function(body ...code.Instruction) *code.Proto {
	return &code.Proto{
		MaxStack:  frame,
		Code:      append(body, return0),
		Constants: []code.Constant{code.StringConstant("k"), code.StringConstant(strings.Repeat("k", 41)), code.IntConstant(1), code.FloatConstant(1)},
		Upvalues:  []code.Upvalue{{}},
		Children:  []*code.Proto{{Code: []code.Instruction{return0}}},
	}
}

func withK(op code.Opcode, a, b, c int) code.Instruction { return abc(op, a, b, c).WithK(true) }
func mm(op code.Opcode, a, b int, event code.Event) code.Instruction {
	return abc(op, a, b, int(event))
}

func expectProblem(t *testing.T, p *code.Proto, want string) {
	t.Helper()
	got := loadError(string(Dump(p, false)))
	if !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("%v:\n got %q\nwant %q", p.Code, got, want)
	}
}

// Each body is valid with n as its operand and invalid with n+1.
func TestOperandBounds(t *testing.T) {
	type body = []code.Instruction
	const register, constant, upvalue = "register out of range", "constant out of range", "upvalue out of range"
	loop := func(a, variables int) body {
		return body{abx(code.OpTForPrep, a, 0), abc(code.OpTForCall, a, 0, variables), abx(code.OpTForLoop, a, 2)}
	}
	for _, test := range []struct {
		n    int
		want string
		body func(n int) body
	}{
		{last, register, func(n int) body { return body{abc(code.OpMove, n, 0, 0)} }},
		{last, register, func(n int) body { return body{abc(code.OpMove, 0, n, 0)} }},
		{last, register, func(n int) body { return body{abc(code.OpGetTable, 0, 0, n)} }},
		{last, register, func(n int) body { return body{abc(code.OpSetI, 0, 255, n)} }},
		{last, register, func(n int) body { return body{abc(code.OpReturn1, n, 0, 0)} }},
		{last - 1, register, func(n int) body { return body{abc(code.OpLoadNil, 1, n, 0)} }},
		{last - 1, register, func(n int) body { return body{abc(code.OpSetList, 1, n, 0)} }},
		{last - 1, register, func(n int) body { return body{withK(code.OpSelf, n, 0, kLong)} }},
		{last, register, func(n int) body { return body{abc(code.OpConcat, 1, n, 0)} }},
		{last, register, func(n int) body { return body{abc(code.OpCall, 1, n, 1)} }},
		{frame, register, func(n int) body { return body{abc(code.OpCall, 1, 1, n)} }},
		{frame, register, func(n int) body { return body{abc(code.OpReturn, 1, n, 0)} }},
		{frame, register, func(n int) body { return body{abc(code.OpReturn, n, 1, 0)} }},
		{frame, register, func(n int) body { return body{abc(code.OpClose, n, 0, 0)} }},
		{last, register, func(n int) body { return body{abc(code.OpTailCall, 1, n, 0), abc(code.OpReturn, 1, 0, 0)} }},
		{frame - 4, register, func(n int) body { return body{abx(code.OpForPrep, n, 0), abx(code.OpForLoop, n, 1)} }},
		{frame - 7, register, func(n int) body { return loop(n, 1) }},
		{frame - 4, register, func(n int) body { return loop(0, n) }},
		{kFloat, constant, func(n int) body { return body{abx(code.OpLoadK, 0, n)} }},
		{kFloat, constant, func(n int) body { return body{abx(code.OpLoadKX, 0, 0), code.ExtraArg(n)} }},
		{kFloat, constant, func(n int) body { return body{withK(code.OpSetTable, 0, 0, n)} }},
		{kFloat, constant, func(n int) body { return body{abc(code.OpEqK, 0, n, 0), code.Jump(0)} }},
		{kShort, "not a short string", func(n int) body { return body{abc(code.OpGetField, 0, 0, n)} }},
		{kShort, "not a short string", func(n int) body { return body{abc(code.OpSetField, 0, n, 0)} }},
		{kShort, "not a short string", func(n int) body { return body{abc(code.OpGetTabUp, 0, 0, n)} }},
		{kShort, "not a short string", func(n int) body { return body{abc(code.OpSetTabUp, 0, n, 0)} }},
		{kLong, "not a string", func(n int) body { return body{withK(code.OpSelf, 0, 0, n)} }},
		{kInt, "not an integer", func(n int) body { return body{abc(code.OpBOrK, 0, 0, n), mm(code.OpMMBinK, 0, n, code.EventBOr)} }},
		{0, upvalue, func(n int) body { return body{abc(code.OpGetUpval, 0, n, 0)} }},
		{0, upvalue, func(n int) body { return body{abc(code.OpGetTabUp, 0, n, kShort)} }},
		{0, upvalue, func(n int) body { return body{abc(code.OpSetTabUp, n, kShort, 0)} }},
		{0, "function out of range", func(n int) body { return body{abx(code.OpClosure, 0, n)} }},
		{0, "jump out of the function", func(n int) body { return body{code.Jump(n)} }},
		{1, "jump out of the function", func(n int) body { return body{code.Jump(-n)} }},
		{0, "return does not fit", func(n int) body { return body{abc(code.OpReturn, 0, 1, n)} }},
		{0, "open results", func(n int) body { return body{abc(code.OpCall, 1, 1, 0), abc(code.OpCall, n, 0, 1)} }},
		{0, "open results", func(n int) body { return body{abc(code.OpCall, 1, 1, 0), abc(code.OpSetList, n, 0, 0)} }},
		{1, "open results", func(n int) body { return body{abc(code.OpCall, 1, 1, 0), abc(code.OpReturn, n, 0, 0)} }},
		{1, "fallback", func(n int) body { return body{abc(code.OpAdd, 0, 1, 2), mm(code.OpMMBin, n, 2, code.EventAdd)} }},
		{2, "fallback", func(n int) body { return body{abc(code.OpAdd, 0, 1, 2), mm(code.OpMMBin, 1, n, code.EventAdd)} }},
		{7, "fallback", func(n int) body { return body{abc(code.OpSub, 0, 1, 2), abc(code.OpMMBin, 1, 2, n)} }},
		{128, "fallback", func(n int) body { return body{abc(code.OpAddI, 0, 1, 126), mm(code.OpMMBinI, 1, n, code.EventSub)} }},
		{kInt, "fallback", func(n int) body { return body{abc(code.OpMulK, 0, 1, kInt), mm(code.OpMMBinK, 1, n, code.EventMul)} }},
		{1, "unpaired", func(n int) body { return body{abx(code.OpForPrep, 1, 0), abx(code.OpForLoop, n, 1)} }},
		{1, "unpaired", func(n int) body { return body{abx(code.OpForPrep, 0, 0), abx(code.OpForLoop, 0, n)} }},
		{0, "unpaired", func(n int) body {
			return body{abx(code.OpTForPrep, 0, 0), abc(code.OpTForCall, n, 0, 1), abx(code.OpTForLoop, 0, 2)}
		}},
	} {
		expectProblem(t, function(test.body(test.n)...), "")
		expectProblem(t, function(test.body(test.n+1)...), test.want)
	}
}

func TestBrokenSequences(t *testing.T) {
	add, fallback := abc(code.OpAdd, 0, 0, 0), mm(code.OpMMBin, 0, 0, code.EventAdd)
	openCall, openReturn := abc(code.OpCall, 0, 1, 0), abc(code.OpReturn, 0, 0, 0)
	prep, call, loop := abx(code.OpTForPrep, 0, 0), abc(code.OpTForCall, 0, 0, 1), abx(code.OpTForLoop, 0, 2)
	for want, bodies := range map[string][][]code.Instruction{
		"unknown opcode":             {{code.Instruction(code.NumOpcodes)}},
		"too few operands":           {{abc(code.OpConcat, 0, 1, 0)}},
		"constant is not a number":   {{abc(code.OpAddK, 0, 0, kShort), mm(code.OpMMBinK, 0, kShort, code.EventAdd)}},
		"constant out of range":      {{abc(code.OpGetField, 0, 0, kMissing)}},
		"no loop variable":           {{prep, call.WithC(0), loop}},
		"no extra arguments":         {{abc(code.OpVararg, 0, 0, 2)}},
		"test without a jump":        {{abc(code.OpTest, 0, 0, 0)}, {abc(code.OpLtI, 0, 0, 0)}},
		"missing EXTRAARG":           {{abc(code.OpNewTable, 0, 0, 0)}, {withK(code.OpSetList, 0, 1, 0)}},
		"open results are not used":  {{openCall}, {openCall, openReturn.WithB(1)}},
		"tail call without a return": {{abc(code.OpTailCall, 0, 1, 0)}},
		"jump out of the function":   {{abc(code.OpLFalseSkip, 0, 0, 0)}},
		"unpaired loop instruction": {
			{abx(code.OpForPrep, 0, 0)}, {abx(code.OpForLoop, 0, 1)}, {prep}, {call}, {call, loop},
			{prep, abc(code.OpMove, 0, 0, 0), call, loop},
		},
		"wrong metamethod fallback": {
			{add}, {add, fallback.WithOp(code.OpMMBinK)},
			{abc(code.OpSubK, 0, 0, kInt), mm(code.OpMMBinK, 0, kInt, code.EventSub).WithK(true)},
			{abc(code.OpShlI, 0, 0, 1), mm(code.OpMMBinI, 0, 1, code.EventShl)},
			{abc(code.OpAddI, 0, 0, 1), mm(code.OpMMBinI, 0, 1, code.EventIndex)},
		},
		"misplaced instruction": {
			{fallback}, {add, fallback, fallback}, {code.ExtraArg(0)}, {abc(code.OpSetList, 0, 1, 0), code.ExtraArg(0)},
			{openReturn}, {abc(code.OpSetList, 0, 0, 0)}, {abc(code.OpVarargPrep, 0, 0, 0)}, {prep, abc(code.OpMove, 0, 0, 0), loop},
		},
		"jump into a sequence": {
			{code.Jump(1), add, fallback}, {code.Jump(1), openCall, openReturn}, {code.Jump(2), prep, call, loop},
			{code.Jump(1), abc(code.OpNewTable, 0, 0, 0), code.ExtraArg(0)}, {abc(code.OpLFalseSkip, 0, 0, 0), add, fallback},
		},
	} {
		for _, body := range bodies {
			expectProblem(t, function(body...), want)
		}
	}
}

func TestVarargFunctions(t *testing.T) {
	prep, exit := abc(code.OpVarargPrep, 1, 0, 0), abc(code.OpReturn, 0, 1, 2)
	for _, test := range []struct {
		want string
		code []code.Instruction
	}{
		{"", []code.Instruction{prep, abc(code.OpVararg, 1, 0, frame), exit}},
		{"register out of range", []code.Instruction{prep, abc(code.OpVararg, 1, 0, frame+1), exit}},
		{"missing VARARGPREP", []code.Instruction{exit}},
		{"misplaced instruction", []code.Instruction{prep, prep, exit}},
		{"wrong number of parameters", []code.Instruction{prep.WithA(0), exit}},
		{"jump into a sequence", []code.Instruction{prep, code.Jump(-2), exit}},
		{"return does not fit", []code.Instruction{prep, return0}},
		{"return does not fit", []code.Instruction{prep, exit.WithC(1)}},
		{"return does not fit", []code.Instruction{prep, abc(code.OpTailCall, 0, 1, 0), exit.WithB(0)}},
	} {
		expectProblem(t, &code.Proto{IsVararg: true, NumParams: 1, MaxStack: frame, Code: test.code}, test.want)
	}
}

func TestBrokenFunctions(t *testing.T) {
	for _, test := range []struct {
		want   string
		damage func(p *code.Proto)
	}{
		{"no final return", func(p *code.Proto) { p.Code = nil }},
		{"no final return", func(p *code.Proto) { p.Code[0] = code.Jump(-1) }},
		{"no final return", func(p *code.Proto) { p.Children[0].Code = nil }},
		{"more parameters than registers", func(p *code.Proto) { p.NumParams = frame + 1 }},
		{"too many upvalues", func(p *code.Proto) { p.Children[0].Upvalues = make([]code.Upvalue, 256) }},
		{"missing variable", func(p *code.Proto) { p.Children[0].Upvalues = []code.Upvalue{{Index: 1}} }},
		{"missing variable", func(p *code.Proto) { p.Children[0].Upvalues = []code.Upvalue{{InStack: true, Index: frame}} }},
		{"line information", func(p *code.Proto) { p.LineDeltas = []int8{0, 0} }},
		{"line information", func(p *code.Proto) { p.LineDeltas = []int8{code.AbsLineMark} }},
		{"line information", func(p *code.Proto) { p.AbsLines = []code.AbsLine{{}} }},
		{"bad scope", func(p *code.Proto) { p.Locals = []code.Local{{EndPC: 2}} }},
		{"bad scope", func(p *code.Proto) { p.Locals = []code.Local{{StartPC: 1, EndPC: 1}, {EndPC: 1}} }},
		{"more local variables", func(p *code.Proto) { p.MaxStack, p.Locals = 1, []code.Local{{EndPC: 1}, {EndPC: 1}} }},
	} {
		p := function()
		test.damage(p)
		expectProblem(t, p, test.want)
	}
}
