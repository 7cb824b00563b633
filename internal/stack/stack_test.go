package stack

import (
	"math/rand/v2"
	"testing"

	"github.com/perigee-lua/perigee/internal/heap"
)

// A fixture is a heap whose roots are one thread and a list of upvalues.
type fixture struct {
	heap.Client
	h        *heap.Heap
	th       *Thread
	set      Set
	upvalues []*heap.Upvalue
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{h: new(heap.Heap)}
	if !f.h.Init(f, new(heap.StopFlag)) {
		t.Fatal("no memory for a heap")
	}
	t.Cleanup(f.h.Release)
	f.th = New(f.h)
	f.h.Start()
	return f
}

func (f *fixture) MarkRoots() {
	f.h.Retrace(f.th.Addr())
	for _, u := range f.upvalues {
		f.h.MarkObject(u.Addr())
	}
}

func (f *fixture) TraceThread(a heap.Addr) int { return At(a).Trace(f.h) }
func (f *fixture) MarkOrphans()                { f.set.MarkOrphans(f.h) }
func (f *fixture) DropUnmarked()               { f.set.DropUnmarked(f.h) }

func (f *fixture) push(v heap.Value) bool {
	if f.th.Top.Slot().Set(v); !f.th.HasRoom(1) && !f.th.Grow(f.h, 1) {
		return false
	}
	f.th.Push(v)
	return true
}

func (f *fixture) call(want int16) {
	if f.push(heap.Nil()); !f.th.HasSpareFrame() {
		f.th.GrowFrames(f.h)
	}
	f.th.PushFrame(0, f.th.Top, want, IsGo)
}

func (f *fixture) leave() {
	f.th.Top = f.th.Slot(f.th.Current().Results)
	f.th.CloseUpvalues(f.h, f.th.Top)
	f.th.PopFrame()
}

func (f *fixture) settle() int64 {
	for range 3 {
		f.h.Collect()
	}
	return f.h.InUse()
}

// Each frame holds a table that holds its depth, and some frames' slots are captured.
func TestMovesKeepValuesFramesAndUpvalues(t *testing.T) {
	for seed := range uint64(4) {
		f, r := newFixture(t), rand.New(rand.NewPCG(seed, 0))
		f.h.SetMode(heap.Mode(seed % 2))
		var depths []int64
		for range 30 {
			target := r.IntN(4 << r.IntN(11))
			for f.th.FrameIndex() > target {
				f.leave()
			}
			for f.th.FrameIndex() < target {
				f.call(0)
				depth, box := int64(f.th.FrameIndex()), f.h.NewTable(1, 0)
				f.h.SetInt(box, 1, heap.Int(depth))
				if f.push(box.Value()); r.IntN(20) == 0 {
					f.upvalues, depths = append(f.upvalues, f.set.Capture(f.h, f.th, f.th.Base())), append(depths, depth)
				}
			}
			f.h.StepBy(0)
			for i := 1; i <= target; i++ {
				if got := f.th.Slot(f.th.FrameAt(i).Base).Slot().Table().GetInt(1); got.Int() != int64(i) {
					t.Fatalf("seed %d: frame %d holds %d", seed, i, got.Int())
				}
			}
			for i, u := range f.upvalues {
				if got := u.Get().Table().GetInt(1); got.Int() != depths[i] {
					t.Fatalf("seed %d: the upvalue of frame %d holds %d", seed, depths[i], got.Int())
				}
			}
		}
	}
}

func TestIdleStackAndFramesAreGivenBack(t *testing.T) {
	f := newFixture(t)
	before := f.settle()
	for range 100_000 {
		f.call(0)
	}
	if f.settle(); f.th.Size() < 100_000 || f.th.numFrames() < 100_000 {
		t.Fatalf("%d slots and %d frames", f.th.Size(), f.th.numFrames())
	}
	for f.th.FrameIndex() > 0 {
		f.leave()
	}
	if after := f.settle(); f.th.Size() > idleSlots || f.th.numFrames() > idleFrames || after > before {
		t.Errorf("%d slots and %d frames are left, and %d bytes more", f.th.Size(), f.th.numFrames(), after-before)
	}
}

func TestLimitAndRoomForErrors(t *testing.T) {
	f := newFixture(t)
	for f.push(heap.Int(1)) {
	}
	if used := f.th.Top.Since(f.th.Bottom); used != MaxSlots || f.th.Overflowed() {
		t.Fatalf("stopped at %d slots of %d", used, f.th.Size())
	}
	f.th.GrowForError(f.h)
	f.th.Push(heap.Int(2))
	if f.settle(); !f.th.Overflowed() || !f.th.HasRoom(errorSlots-1) || f.th.Pop().Int() != 2 {
		t.Fatal("the room for errors was lost while in use")
	}
	if f.th.Shrink(f.h); f.th.Size() != MaxSlots {
		t.Errorf("%d slots after the error", f.th.Size())
	}
}

func TestShrinkKeepsRoomForWantedResults(t *testing.T) {
	const want = 500
	f := newFixture(t)
	f.th.Grow(f.h, 10*want)
	f.call(want)
	f.settle()
	if f.leave(); !f.th.HasRoom(want) {
		t.Errorf("%d slots are left for %d results", f.th.Size(), want)
	}
}

func TestUpvalueOutlivesItsThread(t *testing.T) {
	f := newFixture(t)
	co := New(f.h)
	co.Push(f.h.NewString("captured"))
	f.upvalues = append(f.upvalues, f.set.Capture(f.h, co, co.Base()))
	f.settle()
	New(f.h).Push(f.h.NewString("intruder"))
	if got := f.upvalues[0].Get(); !got.IsString() || got.Text() != "captured" || len(f.set.capturing) > 0 {
		t.Errorf("the upvalue holds %v, and %d threads are listed", got, len(f.set.capturing))
	}
}

func TestToCloseSlotsStayInOrder(t *testing.T) {
	f := newFixture(t)
	for _, slot := range []Offset{1, 2, 3, 4, 5, 6, 9, 9, 9, 5} {
		f.th.AddToClose(f.h, slot*heap.ValueSize)
	}
	for want := Offset(5); want > 0; want-- {
		if got := f.th.TakeToClose() / heap.ValueSize; got != want {
			t.Fatalf("took slot %d, want %d", got, want)
		}
	}
	if f.th.HasToClose(0) {
		t.Error("a slot is left")
	}
}
