package stdlib

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

var gcOptions = []string{
	"collect", "stop", "restart", "isrunning", "count", "step",
	"setpause", "setstepmul", "incremental", "generational",
}

func baseCollectGarbage(L *vm.State) int {
	option := gcOptions[L.CheckOption(1, "collect", gcOptions...)]
	if L.Finalizing() {
		L.PushNil()
		return 1
	}
	h := L.Heap()
	arg := func(i int) int { return int(int32(L.OptInt(i, 0))) }
	switch tuning := &h.Tuning; option {
	case "collect":
		L.Collect()
		L.PushInt(0)
	case "stop", "restart":
		h.SetRunning(option == "restart")
		L.PushInt(0)
	case "isrunning":
		L.PushBool(h.Running())
	case "count":
		L.PushFloat(float64(h.InUse()) / 1024)
	case "step":
		L.PushBool(L.CollectStep(int64(arg(2)) * 1024))
	case "setpause":
		L.PushInt(int64(SwapPercent(&tuning.Pause, arg(2))))
	case "setstepmul":
		L.PushInt(int64(SwapPercent(&tuning.StepMul, arg(2))))
	case "incremental":
		L.PushString(modeName(UseIncremental(L, arg(2), arg(3), arg(4))))
	case "generational":
		L.PushString(modeName(UseGenerational(L, arg(2), arg(3))))
	}
	return 1
}

// roundPercent keeps a percentage as C Lua does, in one byte of fours. Scripts
// read it back.
func roundPercent(percent int) int { return int(uint8(percent/4)) * 4 }

// SwapPercent sets one of the collector's parameters, and returns its old value.
func SwapPercent(parameter *int, percent int) (previous int) {
	previous, *parameter = *parameter, roundPercent(percent)
	return previous
}

// UseIncremental sets the collector's mode, and those of its parameters that are not zero.
func UseIncremental(L *vm.State, pause, stepMul, stepSize int) (previous heap.Mode) {
	tuning := &L.Heap().Tuning
	tune(&tuning.Pause, pause, roundPercent(pause))
	tune(&tuning.StepMul, stepMul, roundPercent(stepMul))
	tune(&tuning.StepSize, stepSize, int(uint8(stepSize)))
	return switchCollector(L, heap.Incremental)
}

// UseGenerational is UseIncremental for the other mode.
func UseGenerational(L *vm.State, minor, major int) (previous heap.Mode) {
	tuning := &L.Heap().Tuning
	tune(&tuning.MinorMul, minor, int(uint8(minor)))
	tune(&tuning.MajorMul, major, roundPercent(major))
	return switchCollector(L, heap.Generational)
}

// tune sets a parameter, unless the argument for it was zero.
func tune(parameter *int, argument, value int) {
	if argument != 0 {
		*parameter = value
	}
}

func switchCollector(L *vm.State, mode heap.Mode) (previous heap.Mode) {
	previous = L.Heap().Mode()
	L.SetCollectorMode(mode)
	return previous
}

func modeName(mode heap.Mode) string {
	if mode == heap.Generational {
		return "generational"
	}
	return "incremental"
}
