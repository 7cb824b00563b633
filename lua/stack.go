package lua

import (
	"runtime"
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// RegistryIndex is the index of the registry, a table that only the host and the
// debug library can reach.
const RegistryIndex = -stack.MaxSlots - 1000

const maxUpvalues = 255

// UpvalueIndex returns the index of upvalue n of the running [Function], counting from 1.
func UpvalueIndex(n int) int {
	if n < 1 || n > maxUpvalues+1 {
		misuse("there can be no upvalue %d", n)
	}
	return RegistryIndex - n
}

// plainBase is base for the usual frame, and otherwise zero. It is inlined.
func (L *State) plainBase() heap.Addr {
	if th := L.th; L.self == L && L.world.mode == ready && th.Current().Flags&(stack.IsGo|stack.Hooked) == stack.IsGo {
		return th.Bottom + heap.Addr(th.Current().Base)
	}
	return 0
}

// base returns the slot of index 1. A Lua frame's own values, and those of a frame
// under a hook, are not the host's to change.
func (L *State) base() heap.Addr {
	L.check()
	switch th := L.th; {
	case L.hookFloor != 0 && L.inHook():
		return th.Slot(L.hookFloor)
	case th.Current().IsLua():
		return th.Slot(vm.Floor(th))
	default:
		return th.Base()
	}
}

func (L *State) inHook() bool { return L.th.Current().Flags&stack.Hooked != 0 }

// find returns the value at any acceptable index, and whether there is one.
func (L *State) find(index int) (v vm.Value, exists bool) {
	base := L.plainBase()
	if base == 0 {
		base = L.base()
	}
	switch top := L.th.Top.Since(base); {
	case index > top:
	case index > 0:
		v, exists = *base.Plus(index - 1).Slot(), true
	case index < 0 && index >= -top:
		v, exists = *base.Plus(top + index).Slot(), true
	default:
		v, exists = L.findOutside(index)
	}
	runtime.KeepAlive(L)
	return v, exists
}

func (L *State) findOutside(index int) (v vm.Value, exists bool) {
	switch ci := L.th.Current(); {
	case index == RegistryIndex:
		return L.world.vm.Registry().Value(), true
	case index > RegistryIndex || index < RegistryIndex-maxUpvalues-1:
		L.badIndex(index)
	case ci.Func != 0 && ci.Flags&(stack.IsGo|stack.Hooked) == stack.IsGo:
		_, v, exists = L.world.vm.UpvalueOf(ci.Function(), RegistryIndex-index)
	}
	return v, exists
}

func (L *State) badIndex(index int) {
	misuse("index %d is not in a stack of %d values", index, L.Top())
}

// peek returns the value at an index, which is nil above the top.
func (L *State) peek(index int) vm.Value {
	v, _ := L.find(index)
	return v
}

// get returns the value at an index, which must have one.
func (L *State) get(index int) vm.Value {
	v, exists := L.find(index)
	if !exists {
		L.badIndex(index)
	}
	return v
}

// getTyped is get for a value that must have a type.
func (L *State) getTyped(index int, t Type) vm.Value {
	v := L.get(index)
	if Type(v.Type()) != t {
		misuse("index %d holds a %s, not a %s", index, v.Type(), t)
	}
	return v
}

// from returns the slots from an index, which must be in the stack, to the top.
func (L *State) from(index int) []vm.Value {
	top, first := L.Top(), L.AbsIndex(index)
	if first < 1 || first > top {
		L.badIndex(index)
	}
	return L.base().Slots(top)[first-1:]
}

// need makes sure that there are n values which may be moved or consumed.
func (L *State) need(n int) {
	if !L.plainlyHas(n) {
		L.needPresent(n)
	}
	if L.hasToClose(n) {
		misuse("a to-be-closed slot cannot be moved or consumed; see CloseSlot")
	}
}

// hasToClose reports whether any of the top n values is to be closed.
func (L *State) hasToClose(n int) bool { return L.th.HasToClose(L.th.Offset(L.th.Top.Plus(-n))) }

func (L *State) plainlyHas(n int) bool {
	base := L.plainBase()
	return base != 0 && uint(n) <= uint(L.th.Top-base)/heap.ValueSize
}

func (L *State) needPresent(n int) {
	if top := L.Top(); n > top {
		misuse("too few values: %d needed, and the stack has %d", n, top)
	} else if n < 0 {
		misuse("negative count %d", n)
	}
}

// vmIndex returns the VM's positive index for one of ours, which may start higher.
func (L *State) vmIndex(index int) int { return L.base().Since(L.th.Base()) + L.AbsIndex(index) }

func (L *State) push(v vm.Value) {
	L.check()
	if th := L.th; th.Top >= th.Limit {
		L.do(0, func() { L.world.vm.Push(v) })
	} else if th.Push(v); v.IsObject() {
		L.touch()
	}
	runtime.KeepAlive(L)
}

// pushTyped pushes v and returns its type.
func (L *State) pushTyped(v vm.Value) Type {
	L.push(v)
	return Type(v.Type())
}

// touch follows a store in the stack, since the thread may not be the running one.
func (L *State) touch() {
	L.world.vm.Heap().Touch(&L.th.Header)
	runtime.KeepAlive(L)
}

func (L *State) drop(n int) {
	L.th.Top = L.th.Top.Plus(-n)
	runtime.KeepAlive(L)
}

// Top returns the number of values on the stack, which is the index of the last.
func (L *State) Top() int {
	base := L.plainBase()
	if base == 0 {
		base = L.base()
	}
	top := L.th.Top.Since(base)
	runtime.KeepAlive(L)
	return top
}

// AbsIndex returns an index that names the same value wherever the top is.
func (L *State) AbsIndex(index int) int {
	if L.find(index); index < 0 && index > RegistryIndex {
		return L.Top() + index + 1
	}
	return index
}

// SetTop drops values, or pushes nils, until index is the top. Zero empties the
// stack. It closes the to-be-closed slots that it drops.
func (L *State) SetTop(index int) {
	top := L.Top()
	switch {
	case index < -top-1:
		L.badIndex(index)
	case index < 0:
		L.Pop(-index - 1)
	case index <= top:
		L.Pop(top - index)
	default:
		L.do(0, func() {
			L.world.vm.NeedStack(index-top, "too many values")
			L.world.vm.SetTop(L.world.vm.Top() + index - top)
		})
	}
}

// Pop drops n values, and closes those that are to be closed.
func (L *State) Pop(n int) {
	if !L.plainlyHas(n) {
		L.needPresent(n)
	}
	if L.hasToClose(n) {
		L.do(n, func() { L.world.vm.CloseSlots(L.world.vm.Top() - n + 1) })
	}
	L.drop(n)
}

// CheckStack reports whether the stack can take n more values. It grows by itself,
// so this is needed only to avoid the error when it cannot.
func (L *State) CheckStack(n int) (fits bool) {
	L.check()
	L.world.try(L.th, 0, 0, func() { fits = L.world.vm.CheckStack(n) })
	return fits
}

// PushValue pushes the value at an index.
func (L *State) PushValue(index int) { L.push(L.peek(index)) }

// Rotate rotates the values from an index to the top by n places towards the top,
// or by -n away from it.
func (L *State) Rotate(index, n int) {
	values := L.from(index)
	if n > len(values) || n < -len(values) {
		misuse("cannot rotate %d values by %d", len(values), n)
	} else if n < 0 {
		n += len(values)
	}
	L.need(len(values))
	slices.Reverse(values)
	slices.Reverse(values[:n])
	slices.Reverse(values[n:])
	runtime.KeepAlive(L)
}

// Insert moves the top value to an index, and the values from there up.
func (L *State) Insert(index int) { L.Rotate(index, 1) }

// Remove removes the value at an index, and moves those above it down.
func (L *State) Remove(index int) {
	L.Rotate(index, -1)
	L.drop(1)
}

// Replace pops a value into an index.
func (L *State) Replace(index int) {
	L.need(1)
	L.Copy(-1, index)
	L.drop(1)
}

// Copy copies the value at one index to another, which may be an upvalue's.
func (L *State) Copy(from, to int) {
	v := L.peek(from)
	if L.get(to); to < RegistryIndex {
		L.world.vm.SetUpvalueOf(L.th.Current().Function(), RegistryIndex-to, v)
	} else {
		L.from(to)[0].Set(v)
	}
	L.touch()
}

// ToClose marks a slot as a to-be-closed variable. Its value is closed when the
// [Function] returns or fails, or by [State.Pop], [State.SetTop] or
// [State.CloseSlot]. The slot must be above any other such, and must not be
// moved or removed in another way.
func (L *State) ToClose(index int) {
	L.from(index)
	if L.base() != L.th.Base() || L.inHook() {
		misuse("only a Function's slots can be closed")
	}
	slot := L.AbsIndex(index)
	if L.th.HasToClose(L.th.Offset(L.base().Plus(slot - 1))) {
		misuse("index %d is not above the last to-be-closed slot", index)
	}
	L.do(0, func() { L.world.vm.MarkToClose(slot) })
}

// CloseSlot closes a to-be-closed slot, after any above it, and sets it to nil.
func (L *State) CloseSlot(index int) {
	L.from(index)
	slot := L.vmIndex(index)
	L.do(0, func() {
		L.world.vm.CloseSlots(slot)
		L.world.vm.Set(slot, heap.Nil())
	})
}
