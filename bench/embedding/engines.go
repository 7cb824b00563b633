//go:build linux

package main

import (
	"fmt"

	gopher "github.com/yuin/gopher-lua"

	"github.com/perigee-lua/perigee/lua"
)

// An engine is one implementation, used in the way that is fastest for it.
type engine interface {
	// open makes a state with all libraries, and runs a script unless that is empty.
	open(script string) (close func())
	// callGo has Lua call a Go function n times, and returns what they add up to.
	callGo(n int) (sum int64)
	// callLua does the reverse, in protected mode.
	callLua(n int) (sum int64)
}

var engines = []struct {
	name string
	engine
}{{"Perigee", perigee{}}, {"gopher-lua", gopherLua{}}}

const (
	callingGo = "local add, sum = add, 0 for i = 1, %d do sum = add(sum, 1) end return sum"
	addInLua  = "return function(a, b) return a + b end"
)

// smallScript is what a host might keep loaded for each client.
const smallScript = `
local Session = {}
Session.__index = Session
function Session.new(user) return setmetatable({user = user, log = {}, limits = {rate = 10, burst = 50}}, Session) end
function Session:note(kind, text) self.log[#self.log + 1] = string.format("%s: %s", kind, text) end
session = Session.new("guest")
handlers = {}
for _, kind in ipairs{"join", "say", "leave"} do
  handlers[kind] = function(text) session:note(kind, text:upper()) return #session.log end
end
for i = 1, 5 do handlers.say("message " .. i) end`

func must(err error) {
	if err != nil {
		panic(err)
	}
}

type perigee struct{}

func newPerigee() *lua.State {
	L, err := lua.New()
	must(err)
	return L
}

func (perigee) open(script string) func() {
	L := newPerigee()
	if script != "" {
		must(L.DoString(script))
	}
	return L.Close
}

func (perigee) callGo(n int) int64 {
	L := newPerigee()
	defer L.Close()
	L.Register("add", func(L *lua.State) int {
		L.PushInteger(L.CheckInteger(1) + L.CheckInteger(2))
		return 1
	})
	must(L.DoString(fmt.Sprintf(callingGo, n)))
	return L.CheckInteger(-1)
}

func (perigee) callLua(n int) (sum int64) {
	L := newPerigee()
	defer L.Close()
	must(L.DoString(addInLua))
	for range n {
		L.PushValue(1)
		L.PushInteger(sum)
		L.PushInteger(1)
		must(L.PCall(2, 1, 0))
		sum, _ = L.ToInteger(-1)
		L.Pop(1)
	}
	return sum
}

type gopherLua struct{}

func (gopherLua) open(script string) func() {
	L := gopher.NewState()
	if script != "" {
		must(L.DoString(script))
	}
	return L.Close
}

func (gopherLua) callGo(n int) int64 {
	L := gopher.NewState()
	defer L.Close()
	L.Register("add", func(L *gopher.LState) int {
		L.Push(L.CheckNumber(1) + L.CheckNumber(2))
		return 1
	})
	must(L.DoString(fmt.Sprintf(callingGo, n)))
	return L.ToInt64(-1)
}

func (gopherLua) callLua(n int) (sum int64) {
	L := gopher.NewState()
	defer L.Close()
	must(L.DoString(addInLua))
	add := L.Get(1)
	for range n {
		L.Push(add)
		L.Push(gopher.LNumber(sum))
		L.Push(gopher.LNumber(1))
		must(L.PCall(2, 1, nil))
		sum = L.ToInt64(-1)
		L.Pop(1)
	}
	return sum
}
