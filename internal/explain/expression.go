package explain

import (
	"strconv"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/lex"
)

// A form says where an expression can stand without parentheses.
type form uint8

const (
	compound form = iota // alone
	unary                // also beside most binary operators
	simple               // beside any operator
	prefix               // also before a key or arguments
)

type expression struct {
	text string
	form form
}

// maxExpression is the length beyond which a register's own name is easier to read.
const maxExpression = 32

const environment = "_ENV"

// as returns the text for a place that needs a form.
func (x expression) as(needed form) string {
	if x.form < needed {
		return "(" + x.text + ")"
	}
	return x.text
}

func register(r int) expression { return expression{"R" + strconv.Itoa(r), prefix} }

func literal(k code.Constant) expression {
	if k.Kind == code.ConstString && len(k.Str()) > maxExpression {
		return expression{code.StringConstant(k.Str()[:maxExpression]).String() + "...", simple}
	}
	text := k.String()
	if text[0] == '-' {
		return expression{text, unary}
	}
	return expression{text, simple}
}

func (e *explainer) constant(index int) expression { return literal(e.p.Constants[index]) }

func (e *explainer) upvalue(index int) expression {
	if name := e.p.Upvalues[index].Name; name != "" {
		return expression{name, prefix}
	}
	return expression{"U" + strconv.Itoa(index), prefix}
}

func indexed(object, key expression) expression {
	return expression{object.as(prefix) + "[" + key.text + "]", prefix}
}

func field(object expression, key code.Constant) expression {
	switch {
	case !lex.IsName(key.Str()):
		return indexed(object, literal(key))
	case object.text == environment:
		return expression{key.Str(), prefix}
	}
	return expression{object.as(prefix) + "." + key.Str(), prefix}
}

func binary(left expression, operator string, right expression) expression {
	if operator == "^" {
		left = expression{left.as(simple), simple}
	}
	return expression{left.as(unary) + " " + operator + " " + right.as(unary), compound}
}

// These are in the order of the opcodes or events.
var (
	unaryOperators  = [...]string{code.OpUnm: "-", code.OpBNot: "~", code.OpLen: "#"}
	binaryOperators = [...]string{"+", "-", "*", "%", "^", "/", "//", "&", "|", "~", "<<", ">>"}
	comparisons     = [...]string{"==", "<", "<=", "==", "==", "<", "<=", ">", ">="}
)

func operatorOf(event code.Event) string {
	if event < code.EventAdd || event > code.EventShr {
		return event.String()
	}
	return binaryOperators[event-code.EventAdd]
}
