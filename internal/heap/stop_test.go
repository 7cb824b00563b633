package heap

import (
	"fmt"
	"testing"
)

type stopped struct{}

func (f *fixture) MayStop() bool {
	f.patience--
	return f.patience < 0
}

func (f *fixture) RaiseStop() { panic(stopped{}) }

// stopAfter runs work, and stops it after so many interludes.
func (f *fixture) stopAfter(interludes int, work func()) (didStop bool) {
	f.patience = interludes
	f.stopFlag.Store(new(string))
	defer func() {
		f.stopFlag.Store(nil)
		problem := recover()
		if _, didStop = problem.(stopped); !didStop && problem != nil {
			panic(problem)
		}
	}()
	work()
	return false
}

func TestAStopLeavesAGrowingTableAsItWas(t *testing.T) {
	needsPacing(t)
	const entries = 4 * LongList
	for name, key := range map[string]func(f *fixture, i int) Value{
		"list":    func(_ *fixture, i int) Value { return Int(int64(i + 1)) },
		"reverse": func(_ *fixture, i int) Value { return Int(int64(entries + 1 - i)) },
		"sparse":  func(_ *fixture, i int) Value { return Int(int64(i) * 7919) },
		"fields":  func(f *fixture, i int) Value { return f.NewString(fmt.Sprint("key", i)) },
	} {
		f := newFixture(t, 1)
		table, stops := f.keep(f.NewTable(0, 0)), 0
		for i := range entries + 1 {
			k := key(f, i)
			for interludes := 0; f.stopAfter(interludes, func() { f.Set(table, k, Int(int64(i))) }); interludes = 2*interludes + 1 {
				stops++
				f.checkTable(table)
				f.require(countEntries(table) == i, "%s: %d entries are left of %d", name, countEntries(table), i)
			}
		}
		f.require(stops > 0, "%s: nothing was stopped", name)
		f.settle()
		for i := range entries + 1 {
			f.require(RawEqual(table.Get(key(f, i)), Int(int64(i))), "%s: entry %d is lost", name, i)
		}
	}
}

func TestAStopLeavesStringsInterned(t *testing.T) {
	f := newFixture(t, 1)
	for i := range 20000 {
		f.stopAfter(f.IntN(1<<f.IntN(16)), func() { f.roots = append(f.roots, f.NewString(fmt.Sprint("s", i))) })
		f.require(len(f.roots) == i+1, "string %d was refused", i)
		f.strings.growAt = 0 // so that a table which was not grown soon is
	}
	for i, v := range f.roots {
		f.require(f.NewString(fmt.Sprint("s", i)) == v, "string %d is there twice", i)
	}
}
