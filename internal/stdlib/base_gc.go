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
		swapPercent(L, &tuning.Pause, arg(2))
	case "setstepmul":
		swapPercent(L, &tuning.StepMul, arg(2))
	case "incremental":
		pause, stepMul, stepSize := arg(2), arg(3), arg(4)
		tune(&tuning.Pause, pause, roundPercent(pause))
		tune(&tuning.StepMul, stepMul, roundPercent(stepMul))
		tune(&tuning.StepSize, stepSize, int(uint8(stepSize)))
		switchCollector(L, heap.Incremental)
	case "generational":
		minor, major := arg(2), arg(3)
		tune(&tuning.MinorMul, minor, int(uint8(minor)))
		tune(&tuning.MajorMul, major, roundPercent(major))
		switchCollector(L, heap.Generational)
	}
	return 1
}

// roundPercent keeps a percentage as C Lua does, in one byte of fours. Scripts
// read it back.
func roundPercent(percent int) int { return int(uint8(percent/4)) * 4 }

func swapPercent(L *vm.State, parameter *int, percent int) {
	L.PushInt(int64(*parameter))
	*parameter = roundPercent(percent)
}

// tune sets a parameter, unless the argument for it was zero.
func tune(parameter *int, argument, value int) {
	if argument != 0 {
		*parameter = value
	}
}

func switchCollector(L *vm.State, mode heap.Mode) {
	previous := "incremental"
	if L.Heap().Mode() == heap.Generational {
		previous = "generational"
	}
	L.SetCollectorMode(mode)
	L.PushString(previous)
}
