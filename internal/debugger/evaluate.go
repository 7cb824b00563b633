package debugger

import (
	"errors"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/pretty"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Text is evaluated as a function that is nested in declarations of the frame's
// variables, which so become its upvalues. One that is an upvalue already is shared.
// Any other is copied in, and copied back if it has changed: the frame's code does
// not expect its locals to be captured, and would never close them.

const evaluationName = "(debug)"

// Evaluate runs a list of expressions, or else statements, in a frame's scope, and
// passes on each result. Breakpoints and hooks do not apply to it.
func (d *Debugger) Evaluate(f vm.Frame, text string, result func(i int, v vm.Value)) error {
	L := d.state
	scope := slices.DeleteFunc(d.Variables(f), func(v Variable) bool {
		return v.Name != "_ENV" && !strings.Contains(text, v.Name) // a function can have only so many
	})
	p, err := compileEither(scope, text)
	if err != nil {
		return err
	}
	top := L.Top()
	defer L.SetTop(top)
	if L.Protect(func() { d.run(f, p, scope, result) }) != vm.OK {
		return errors.New(asInFrame(d.describeError(L.Get(-1)), scope))
	}
	return nil
}

func compileEither(scope []Variable, text string) (*code.Proto, error) {
	p, err := compile(scope, "return "+text)
	if err == nil {
		return p, nil
	}
	p, statementErr := compile(scope, text)
	if statementErr == nil || looksLikeAssignment(err) {
		return p, statementErr
	}
	return nil, err
}

func looksLikeAssignment(err error) bool { return strings.HasSuffix(err.Error(), "near '='") }

func compile(scope []Variable, body string) (*code.Proto, error) {
	// On its own first, so that an error is about the user's text alone.
	outer, err := parse.Compile(body, "="+evaluationName, 0)
	if err == nil {
		var declarations strings.Builder
		for _, v := range scope {
			declarations.WriteString("local " + v.Name + "; ")
		}
		outer, err = parse.Compile(declarations.String()+"return function(...) "+body+"\nend", "="+evaluationName, 0)
	}
	if err != nil {
		return nil, errors.New(asInFrame(err.Error(), nil))
	}
	return outer.Children[0], nil
}

// asInFrame rids a message of the traces of how text is evaluated.
func asInFrame(message string, scope []Variable) string {
	message, isOwn := strings.CutPrefix(message, evaluationName+":1: ")
	for _, v := range scope {
		if isOwn && !v.IsUpvalue {
			message = strings.Replace(message, "upvalue '"+v.Name+"'", "local '"+v.Name+"'", 1)
		}
	}
	return message
}

func (d *Debugger) run(f vm.Frame, p *code.Proto, scope []Variable, result func(int, vm.Value)) {
	L := d.state
	L.PushProto(p)
	function, first := L.Get(-1), L.Top()+1
	copies := d.bind(function, f, scope)
	L.Push(function)
	varargs := inspect.Varargs(L, f)
	L.PushAll(varargs)
	status := L.PCall(len(varargs), vm.AllResults, 0)
	for _, c := range copies {
		if v := c.cell.Get(); !identical(v, c.Value) {
			L.SetLocal(f, c.index, v)
		}
	}
	if status != vm.OK {
		L.Throw(L.Get(-1))
	}
	for i := range L.Top() - first + 1 {
		result(i, L.Get(first+i))
	}
}

// A copied local has a cell of its own.
type copied struct {
	Variable
	cell *heap.Upvalue
}

// bind gives a new function the frame's variables. A frame that uses no global has
// no _ENV, and then the state's globals stand in.
func (d *Debugger) bind(function vm.Value, f vm.Frame, scope []Variable) (copies []copied) {
	L, closure := d.state, function.Closure()
	for i, upvalue := range L.ProtoOf(function).Upvalues {
		at := slices.IndexFunc(scope, func(v Variable) bool { return v.Name == upvalue.Name })
		if at < 0 {
			L.SetUpvalueOf(function, i+1, L.Globals())
		} else if cell := scope[at].cell(f); cell != nil {
			closure.SetUpvalue(i, cell)
			L.Heap().Touch(&closure.Header)
		} else {
			L.SetUpvalueOf(function, i+1, scope[at].Value)
			copies = append(copies, copied{scope[at], closure.Upvalue(i)})
		}
	}
	return copies
}

// identical tells 1 from 1.0, and reads no object.
func identical(a, b vm.Value) bool {
	return a.Tag() == b.Tag() && (a.Bits() == b.Bits() || a.IsNil() || a.Type() == heap.TypeBoolean)
}

// describeError shows an error value that is reachable.
func (d *Debugger) describeError(problem vm.Value) string {
	if problem.IsString() {
		return strings.Clone(problem.Text())
	}
	return pretty.Format(d.state, problem, pretty.Options{})
}
