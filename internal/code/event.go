package code

// An Event names a metamethod. The numbering is part of the chunk format, as
// operand C of MMBIN, MMBINI and MMBINK.
type Event uint8

// The events from EventAdd to EventShr are in the order of OpAdd to OpShr.
const (
	EventIndex Event = iota
	EventNewIndex
	EventGC
	EventMode
	EventLen
	EventEq
	EventAdd
	EventSub
	EventMul
	EventMod
	EventPow
	EventDiv
	EventIDiv
	EventBAnd
	EventBOr
	EventBXor
	EventShl
	EventShr
	EventUnm
	EventBNot
	EventLt
	EventLe
	EventConcat
	EventCall
	EventClose
)

// NumEvents is the number of events.
const NumEvents = int(EventClose) + 1

var eventNames = [NumEvents]string{
	EventIndex:    "__index",
	EventNewIndex: "__newindex",
	EventGC:       "__gc",
	EventMode:     "__mode",
	EventLen:      "__len",
	EventEq:       "__eq",
	EventAdd:      "__add",
	EventSub:      "__sub",
	EventMul:      "__mul",
	EventMod:      "__mod",
	EventPow:      "__pow",
	EventDiv:      "__div",
	EventIDiv:     "__idiv",
	EventBAnd:     "__band",
	EventBOr:      "__bor",
	EventBXor:     "__bxor",
	EventShl:      "__shl",
	EventShr:      "__shr",
	EventUnm:      "__unm",
	EventBNot:     "__bnot",
	EventLt:       "__lt",
	EventLe:       "__le",
	EventConcat:   "__concat",
	EventCall:     "__call",
	EventClose:    "__close",
}

// String returns the event's key in a metatable, such as "__add".
func (e Event) String() string { return eventNames[e] }
