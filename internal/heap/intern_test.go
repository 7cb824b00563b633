package heap

import (
	"strconv"
	"strings"
	"testing"
)

func TestInternedStringsAreUnique(t *testing.T) {
	forSeeds(t, 6, func(f *fixture) {
		builtIn := f.strings.count
		f.Tuning.StepMul, f.Tuning.StepSize = 4, 8 // so that look-ups meet the sweep
		const slots = 3000
		kept, model := f.keep(f.NewTable(slots, 0)), map[int64]string{}
		for round := range 30000 {
			slot := 1 + f.Int64N(slots)
			text := strconv.Itoa(10+int(slot)) + strings.Repeat("\x00", f.IntN(3)*int(slot%19))
			s := f.Intern(text)
			f.require(s.Text() == text, "%q reads as %q", text, s.Text())
			if old := kept.GetInt(slot); !old.IsNil() {
				f.require(old.Text() == model[slot] && (old.Str() == s) == (model[slot] == text), "%q has a twin", text)
			}
			if growing := round/6000%2 == 0; growing && f.IntN(2) == 0 {
				f.SetInt(kept, slot, s.Value())
				model[slot] = text
			} else {
				f.SetInt(kept, slot, Nil())
				delete(model, slot)
			}
			if !Stress || round%16 == 0 {
				f.safePoint()
			}
		}
		f.settle()
		f.require(f.strings.count == builtIn+len(model), "%d strings, want %d", f.strings.count, builtIn+len(model))
		f.roots = nil
		f.settle()
		f.require(f.strings.mask+1 == minGroups, "%d groups are left", f.strings.mask+1)
	})
}

func TestHashesAreSeeded(t *testing.T) {
	a, b, same := newFixture(t, 0), newFixture(t, 0), 0
	for length := range 100 {
		text := strings.Repeat("k", length)
		hash := func(f *fixture) uint32 {
			if length > MaxShortString {
				return f.NewString(text).Str().longHash()
			}
			return f.Intern(text).hash
		}
		if hash(a) == hash(b) {
			same++
		}
	}
	if same > 1 {
		t.Errorf("%d strings hash alike in two heaps", same)
	}
}

func TestDeadStringsMakeRoomWhenTheTableCannotGrow(t *testing.T) {
	f := newFixture(t, 0)
	f.SetRunning(false)
	f.resizeStrings(1024) // twice that is a large block, which a limit refuses
	f.SetLimit(f.InUse() + 1024*groupSlots*32 + 1024)
	for i := range 100_000 {
		f.require(!runsOut(func() { f.Intern(strconv.Itoa(i)) }) && f.safePoint(), "no room for string %d", i)
	}
}
