package main

import "github.com/perigee-lua/perigee/internal/vm"

// Call is vm.State.Call for the user's code: Ctrl-C stops it, and an error is
// shown with a traceback and leaves no results.
func (in *interpreter) Call(nargs, want int) (ok bool) {
	L := in.state
	handler := L.Top() - nargs
	L.PushFunction(in.tools.messageHandler())
	L.Insert(handler)
	in.ctrlC.beginCall()
	status := L.PCall(nargs, want, handler)
	in.ctrlC.endCall()
	L.Remove(handler)
	if status != vm.OK && L.Stopped() { // that ends the whole run
		L.Reraise(status, L.Pop())
		L.ThrowRaised()
	} else if status != vm.OK {
		in.report.thrown(L)
	}
	return status == vm.OK
}

// ReportLoadError shows why a chunk could not be loaded.
func (in *interpreter) ReportLoadError(err error) { in.report.loadError(err) }

// ReportMessage shows an error that has no value.
func (in *interpreter) ReportMessage(text string) { in.report.message(text) }

// addTraceback is the message handler. An error object that describes itself gets no traceback.
func addTraceback(L *vm.State) int {
	message, isText := L.ToString(1)
	if !isText {
		if pushOwnDescription(L, L.Arg(1)) {
			return 1
		}
		message = "(error object is a " + L.Type(1).String() + " value)"
	}
	L.PushString(vm.CString(message))
	L.PushString("\n" + L.Traceback(L.Thread(), 1))
	L.Concat(2)
	return 1
}

// pushOwnDescription reports whether v has a __tostring that gives a string, which it pushes.
func pushOwnDescription(L *vm.State, v vm.Value) bool {
	describe := L.Metafield(v, "__tostring")
	if describe.IsNil() {
		return false
	}
	L.PushAll([]vm.Value{describe, v})
	L.Call(1, 1)
	return L.Get(-1).IsString()
}
