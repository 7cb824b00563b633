package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/numfmt"
)

const (
	scratchSize   = 256
	maxNumberText = 24
)

func isText(v Value) bool { return v.IsString() || v.IsNumber() }

// AppendNumber appends a number as tostring writes it.
func AppendNumber(dst []byte, v Value) []byte {
	if v.IsInt() {
		return numfmt.AppendInt(dst, v.Int())
	}
	return numfmt.AppendFloat(dst, v.Float())
}

// NumberToString converts a number as tostring does.
func (L *State) NumberToString(v Value) Value {
	return L.heap.NewStringFromBytes(AppendNumber(L.scratch[:0], v))
}

// join concatenates stack slots, and reports false unless all are strings or numbers.
func (L *State) join(values []Value) (Value, bool) {
	length, numbers := 0, 0
	for i := range values {
		if v := &values[i]; v.IsString() {
			length += v.Str().Len()
		} else if numbers++; !v.IsNumber() {
			return heap.Nil(), false
		}
	}
	if length <= heap.MaxShortString || numbers > 0 {
		if length+numbers*maxNumberText <= scratchSize {
			return L.joinShort(values), true
		}
		for i, v := range values {
			if v.IsNumber() {
				values[i] = L.NumberToString(v)
			}
		}
		return L.join(values)
	}
	result, contents := L.heap.NewLongString(length)
	for i := range values {
		contents = contents[L.heap.Copy(contents, values[i].Text()):]
	}
	return result, true
}

func (L *State) joinShort(values []Value) Value {
	text := L.scratch[:0]
	for i := range values {
		if v := &values[i]; v.IsString() {
			text = append(text, v.Text()...)
		} else {
			text = AppendNumber(text, *v)
		}
	}
	return L.heap.NewStringFromBytes(text)
}

// concatDown concatenates the values from first up to the top, from the right,
// until one is left or a metamethod is needed. The two values that the pending
// call takes are still on top.
func (L *State) concatDown(first heap.Addr) pending {
	th := L.th
	for th.Top.Since(first) > 1 {
		run := th.Top
		for run > first && isText(*run.Plus(-1).Slot()) {
			run = run.Plus(-1)
		}
		if th.Top.Since(run) < 2 {
			return L.concatMetamethod(th.Top.Plus(-2))
		}
		joined, _ := L.join(run.Slots(th.Top.Since(run)))
		th.Top = run
		th.Push(joined)
	}
	return pending{}
}

func (L *State) concatMetamethod(left heap.Addr) pending {
	a, b := *left.Slot(), *left.Plus(1).Slot()
	handler := L.binaryMetamethod(a, b, code.EventConcat)
	if handler.IsNil() {
		if isText(a) {
			left = left.Plus(1)
		}
		return L.typeFailure(*left.Slot(), "concatenate", register(left.Since(L.th.Base())))
	}
	return pending{handler: handler, a: a, b: b}
}
