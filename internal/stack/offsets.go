package stack

import "unsafe"

// Where things are, for native code.
const (
	ThreadListed     = int32(unsafe.Offsetof(Thread{}.listed))
	ThreadFrame      = int32(unsafe.Offsetof(Thread{}.Frame))
	ThreadTop        = int32(unsafe.Offsetof(Thread{}.Top))
	ThreadBottom     = int32(unsafe.Offsetof(Thread{}.Bottom))
	ThreadLastFrame  = int32(unsafe.Offsetof(Thread{}.LastFrame))
	ThreadOpen       = int32(unsafe.Offsetof(Thread{}.open))
	ThreadToClose    = int32(unsafe.Offsetof(Thread{}.toClose) + unsafe.Offsetof(closeList{}.block))
	ThreadNumToClose = int32(unsafe.Offsetof(Thread{}.toClose) + unsafe.Offsetof(closeList{}.len))
	ThreadHandler    = int32(unsafe.Offsetof(Thread{}.Handler))
	ThreadBaseDepth  = int32(unsafe.Offsetof(Thread{}.BaseDepth))
	ThreadInHook     = int32(unsafe.Offsetof(Thread{}.Hooks) + unsafe.Offsetof(Hooks{}.InHook))

	FramePC      = int32(unsafe.Offsetof(CallInfo{}.PC))
	FrameFunc    = int32(unsafe.Offsetof(CallInfo{}.Func))
	FrameResume  = int32(unsafe.Offsetof(CallInfo{}.Resume))
	FrameBase    = int32(unsafe.Offsetof(CallInfo{}.Base))
	FrameResults = int32(unsafe.Offsetof(CallInfo{}.Results))
	FrameWant    = int32(unsafe.Offsetof(CallInfo{}.Want)) // with Flags and Then, one 32-bit word
	FrameFlags   = int32(unsafe.Offsetof(CallInfo{}.Flags))
	FrameSaved   = int32(unsafe.Offsetof(CallInfo{}.Saved))

	GuardHandler = FramePC + int32(unsafe.Offsetof(Guard{}.Handler))
	GuardDepth   = FramePC + int32(unsafe.Offsetof(Guard{}.Depth))
	GuardInHook  = FramePC + int32(unsafe.Offsetof(Guard{}.InHook))
)

// CallWord returns the word at FrameWant.
func CallWord(want int, flags Flags, then Continuation) int32 {
	return int32(uint32(uint16(want)) | uint32(flags)<<16 | uint32(then)<<24)
}
