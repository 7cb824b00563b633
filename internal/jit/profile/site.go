package profile

import (
	"math/bits"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Tags is a set of tags.
type Tags uint16

const (
	Nil       Tags = 1 << heap.TagNil
	Bools     Tags = 1<<heap.TagFalse | 1<<heap.TagTrue
	Int       Tags = 1 << heap.TagInt
	Float     Tags = 1 << heap.TagFloat
	Short     Tags = 1 << heap.TagShortString
	Long      Tags = 1 << heap.TagLongString
	Table     Tags = 1 << heap.TagTable
	Userdata  Tags = 1 << heap.TagUserdata
	Functions Tags = 1<<heap.TagLuaFunction | 1<<heap.TagGoFunction
	Numbers        = Int | Float
	Strings        = Short | Long
)

// TagsOf returns the set of one tag.
func TagsOf(tag heap.Tag) Tags { return 1 << tag }

// Within reports whether every tag of t is in other.
func (t Tags) Within(other Tags) bool { return t&^other == 0 }

// Single returns the tag, if there is exactly one.
func (t Tags) Single() (heap.Tag, bool) {
	return heap.Tag(bits.TrailingZeros16(uint16(t))), t != 0 && t&(t-1) == 0
}

// Facts are things that an instruction has been seen to meet.
type Facts uint16

const (
	Ran       Facts = 1 << iota
	Present         // a key with a value in the table itself; a callee that is not a callable table
	Empty           // a key with a slot but no value
	Missing         // a key without a slot
	Hashed          // an integer key outside the array
	Inherited       // a look-up that went on in an __index table
	Handler         // a metamethod, or for a store, any __newindex
	Unusual         // what the instruction's fast form leaves out, such as a negative divisor
	HasMeta         // a table with a metatable

	ManyLayouts
	ManyCounts
)

// LongText is the length of a string that it is Unusual to concatenate.
const LongText = 8 << 10

// A Sample is the one object that has been seen somewhere. It does not keep the
// object alive: if that dies, it becomes Many.
type Sample heap.Addr

const (
	Many Sample = 1
	// noObject is the sample of a metatable that was absent.
	noObject Sample = 2
)

// Object returns the object, if there has been exactly one.
func (s Sample) Object() (heap.Addr, bool) { return heap.Addr(s), s > noObject }

// Seen is what is known of an instruction's operands. It only ever grows.
type Seen struct {
	Facts Facts
	// X and Y are the tags of two operands: those of an operator, a table and its
	// key, or a call's first argument and all its others.
	X, Y Tags
	// Count is the number of arguments or extra arguments.
	Count uint8
	// Node is where a field was, in a table whose keys had Layout.
	Node   uint8
	Layout heap.Layout
	// Subject is the metatable of the operand that decided, or the function called.
	Subject Sample
	// Detail is the proto of that function, or the upvalue read.
	Detail Sample
}

// A Site is the profile of one instruction.
type Site struct {
	Seen
	// Version counts the changes to Seen.
	Version uint8
	// Failed says that code made from Seen kept exiting though Seen did not
	// change, so that the instruction needs its general form.
	Failed bool
	// Heat counts the budgets that a backward jump has used up.
	Heat uint8

	trapped bool
	trap    vm.Trap
	wanted  uint8 // samples still to take
}

// Has reports whether any of facts has been seen.
func (s *Seen) Has(facts Facts) bool { return s.Facts&facts != 0 }
