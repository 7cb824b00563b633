package stdlib

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A functionInfo fills in the result of debug.getinfo.
type functionInfo struct {
	*vm.State
	result   *vm.Table
	function vm.Value
	proto    *code.Proto // nil for a Go function
	frame    vm.Frame
	active   bool // frame is set
}

func debugGetInfo(L *vm.State) int {
	th, arg := optionalThread(L)
	options := vm.CString(L.OptString(arg+1, "flnSrtu"))
	L.ArgCheck(!strings.HasPrefix(options, ">"), arg+1, "invalid option '>'")
	info := functionInfo{State: L, function: L.Arg(arg)}
	if !info.function.IsFunction() {
		if info.frame, info.active = L.Frame(th, checkCInt(L, arg)); !info.active {
			L.PushNil()
			return 1
		}
		info.function = info.frame.Function()
	}
	info.proto, info.result = L.ProtoOf(info.function), L.PushTable(0, min(4*len(options), 16))
	var done [256]bool
	for i := range len(options) {
		if option := options[i]; !done[option] {
			done[option] = true
			L.ArgCheck(info.add(option), arg+1, "invalid option")
		}
	}
	return 1
}

func (info *functionInfo) set(name string, v vm.Value) { info.RawSetField(info.result, name, v) }
func (info *functionInfo) setInt(name string, n int)   { info.set(name, heap.Int(int64(n))) }
func (info *functionInfo) setText(name, text string)   { info.set(name, info.Heap().NewString(text)) }

func (info *functionInfo) add(option byte) (known bool) {
	switch option {
	case 'S':
		info.addSource()
	case 'l':
		line := -1
		if info.active {
			line = info.FrameLine(info.frame)
		}
		info.setInt("currentline", line)
	case 'u':
		info.addParameters()
	case 'n':
		info.addName()
	case 'r':
		first, count := 0, 0
		if info.active {
			first, count = info.FrameTransfer(info.frame)
		}
		info.setInt("ftransfer", first)
		info.setInt("ntransfer", count)
	case 't':
		info.set("istailcall", heap.Bool(info.active && info.frame.IsTailCall()))
	case 'L':
		info.addActiveLines()
	case 'f':
		info.set("func", info.function)
	default:
		return false
	}
	return true
}

func (info *functionInfo) addSource() {
	source, what, first, last := "=[C]", "C", -1, -1
	if p := info.proto; p != nil {
		source, what, first, last = p.ChunkName(), "Lua", p.LineDefined, p.LastLineDefined
		if first == 0 {
			what = "main"
		}
	}
	info.setText("source", source)
	info.setText("short_src", code.ChunkID(source))
	info.setInt("linedefined", first)
	info.setInt("lastlinedefined", last)
	info.setText("what", what)
}

func (info *functionInfo) addParameters() {
	params, isVararg := 0, true
	if p := info.proto; p != nil {
		params, isVararg = p.NumParams, p.IsVararg
	}
	info.setInt("nups", vm.NumUpvaluesOf(info.function))
	info.setInt("nparams", params)
	info.set("isvararg", heap.Bool(isVararg))
}

func (info *functionInfo) addName() {
	var name vm.Name
	if info.active {
		name = info.FrameName(info.frame)
	}
	if name.Kind != "" {
		info.setText("name", name.Text)
	}
	info.setText("namewhat", name.Kind)
}

func (info *functionInfo) addActiveLines() {
	if info.proto == nil {
		return
	}
	lines := info.PushTable(0, 0)
	for pc, line := range info.proto.Lines() {
		if pc > 0 || !info.proto.IsVararg { // VARARGPREP has no line event
			info.Heap().SetInt(lines, int64(line), heap.Bool(true))
		}
	}
	info.set("activelines", info.Pop())
}
