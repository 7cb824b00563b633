package repl

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/pretty"
	"github.com/perigee-lua/perigee/internal/style"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// formatResults replaces the values on the stack with readable text, unless the
// user has a print of their own. It is a call so that Ctrl-C can stop a __tostring.
func (e *evaluator) formatResults() (ok bool) {
	L := e.state
	count := L.Top() - e.base
	if count == 0 || L.Field(L.Globals(), "print").Tag() != heap.TagGoFunction {
		return true
	}
	L.NeedStack(2, "too many results to print")
	L.PushFunction(formatArguments)
	L.Insert(e.base + 1)
	return e.runner.Call(count, vm.AllResults)
}

// formatArguments leaves strings as they are, since they are often text to read.
func formatArguments(L *vm.State) int {
	opts := pretty.Options{Width: screenWidth(), Palette: style.PaletteFor(IsTerminal(sys.Stdout()))}
	for i := 1; i <= L.Top(); i++ {
		if v := L.Get(i); !v.IsString() {
			L.PushString(pretty.Format(L, v, opts))
			L.Set(i, L.Pop())
		}
	}
	return L.Top()
}
