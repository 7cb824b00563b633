package jit

import (
	"sync/atomic"

	"github.com/perigee-lua/perigee/internal/vm"
)

// Code that is compiled for a sampled state has sample points. One names the calls
// that it is inside, inlined ones too, so a sample never has to leave native code.

func (e *engine) RequestSample() { atomic.StoreUint32(&e.context.SampleDue, 1) }

func (e *engine) sample() {
	atomic.StoreUint32(&e.context.SampleDue, 0)
	u := e.units[e.context.SampleUnit]
	point := u.samplePoints[e.context.SamplePoint]
	var calls []vm.Position
	for inside, pc := point.Inside, point.PC; inside >= 0; {
		call := &u.inlined[inside]
		calls = append(calls, vm.Position{Proto: e.L.Source(call.Proto), PC: int(pc)})
		inside, pc = call.Caller, call.CallerPC
	}
	e.L.OfferSample(vm.Sample{Native: calls})
}
