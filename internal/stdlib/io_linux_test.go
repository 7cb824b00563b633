package stdlib

import "testing"

func TestFullDisk(t *testing.T) {
	runOnHost(t, NewEmbeddedHost(nil, nil, nil), `
		local function isFull(ok, message, number)
			return ok == nil and message == "No space left on device" and number == 28
		end
		local file = assert(io.open("/dev/full", "w"))
		assert(file:write("x") == file and isFull(file:flush()) and file:flush())
		assert(isFull(file:write(("x"):rep(5000))))
		assert(file:write("x") == file and isFull(file:close()) and io.type(file) == "closed file")`)
}

func TestBrokenPipeIsAnErrorWhenEmbedded(t *testing.T) {
	runOnHost(t, NewEmbeddedHost(nil, nil, nil), `
		local pipe <close> = io.popen("exit", "w")
		assert(select(2, pipe:write(("x"):rep(1 << 21))) == "Broken pipe")`)
}
