//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include "layout.h"
import "C"

import (
	"unsafe"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// Each line compares a fact of layout.h with its original. If they differ, the
// constant is negative, and the package does not compile.
const (
	_ = -(C.TAG_NIL ^ uintptr(heap.TagNil))
	_ = -(C.TAG_FALSE ^ uintptr(heap.TagFalse))
	_ = -(C.TAG_TRUE ^ uintptr(heap.TagTrue))
	_ = -(C.TAG_INT ^ uintptr(heap.TagInt))
	_ = -(C.TAG_FLOAT ^ uintptr(heap.TagFloat))
	_ = -(C.TAG_LIGHT_USERDATA ^ uintptr(heap.TagLightUserdata))
	_ = -(C.TAG_SHORT_STRING ^ uintptr(heap.TagShortString))
	_ = -(C.TAG_LONG_STRING ^ uintptr(heap.TagLongString))
	_ = -(C.TAG_TABLE ^ uintptr(heap.TagTable))
	_ = -(C.TAG_LUA_FUNCTION ^ uintptr(heap.TagLuaFunction))
	_ = -(C.TAG_GO_FUNCTION ^ uintptr(heap.TagGoFunction))
	_ = -(C.TAG_USERDATA ^ uintptr(heap.TagUserdata))
	_ = -(C.TAG_THREAD ^ uintptr(heap.TagThread))

	_ = -(C.sizeof_value ^ uintptr(heap.ValueSize))
	_ = -(unsafe.Offsetof(C.value{}.tag) ^ uintptr(heap.ValueTag))
	_ = -(unsafe.Offsetof(C.header{}.watched) ^ uintptr(heap.HeaderWatched))
	_ = -(unsafe.Offsetof(C.header{}.flags) ^ uintptr(heap.HeaderFlags))
	_ = -(unsafe.Offsetof(C.header{}.spare) ^ uintptr(heap.HeaderSpare))
	_ = -(C.FLAGS_INLINE_PARTS ^ uintptr(heap.FlagsInlineParts))
	_ = -(C.FLAG_OBSERVED ^ uintptr(heap.FlagObserved))
	_ = -(C.FLAG_PRESIZED ^ uintptr(heap.FlagPresized))

	_ = -(C.sizeof_string ^ uintptr(heap.StringBytes))
	_ = -(unsafe.Offsetof(C.string{}.hash) ^ uintptr(heap.StringHash))
	_ = -(unsafe.Offsetof(C.string{}.length) ^ uintptr(heap.StringLength))
	_ = -(C.MAX_SHORT_STRING ^ uintptr(heap.MaxShortString))
	_ = -(C.sizeof_intern_group ^ uintptr(heap.GroupBytes))
	_ = -(C.GROUP_SLOTS ^ uintptr(heap.GroupSlots))
	_ = -(unsafe.Offsetof(C.intern_table{}.groups) ^ uintptr(heap.InternGroups))
	_ = -(unsafe.Offsetof(C.intern_table{}.mask) ^ uintptr(heap.InternMask))
	_ = -(unsafe.Offsetof(C.intern_table{}.count) ^ uintptr(heap.InternCount))
	_ = -(unsafe.Offsetof(C.intern_table{}.grow_at) ^ uintptr(heap.InternGrowAt))
	_ = -(unsafe.Offsetof(C.intern_table{}.seed) ^ uintptr(heap.InternSeed))
	_ = -(unsafe.Offsetof(C.intern_table{}.salt) ^ uintptr(heap.InternSalt))

	_ = -(C.sizeof_table ^ uintptr(heap.TableBytes))
	_ = -(unsafe.Offsetof(C.table{}.hint) ^ uintptr(heap.TableHint))
	_ = -(unsafe.Offsetof(C.table{}.array) ^ uintptr(heap.TableArray))
	_ = -(unsafe.Offsetof(C.table{}.nodes) ^ uintptr(heap.TableNodes))
	_ = -(unsafe.Offsetof(C.table{}.meta) ^ uintptr(heap.TableMeta))
	_ = -(unsafe.Offsetof(C.table{}.size) ^ uintptr(heap.TableSize))
	_ = -(unsafe.Offsetof(C.table{}.mask) ^ uintptr(heap.TableMask))
	_ = -(unsafe.Offsetof(C.table{}.unused_below) ^ uintptr(heap.TableUnusedBelow))
	_ = -(unsafe.Offsetof(C.table{}.key_bits) ^ uintptr(heap.TableKeyBits))
	_ = -(unsafe.Offsetof(C.table{}.layout) ^ uintptr(heap.TableLayout))
	_ = -(C.sizeof_node ^ uintptr(heap.NodeBytes))
	_ = -(unsafe.Offsetof(C.node{}.key_tag) ^ uintptr(heap.NodeKeyTag))
	_ = -(unsafe.Offsetof(C.node{}.observed) ^ uintptr(heap.NodeObserved))
	_ = -(unsafe.Offsetof(C.node{}.next) ^ uintptr(heap.NodeNext))
	_ = -(unsafe.Offsetof(C.node{}.key_bits) ^ uintptr(heap.NodeKey))
	_ = -(C.KEY_BIT_SHIFT ^ uintptr(heap.KeyBitShift))
	_ = -(C.HASH_PRIME ^ uintptr(heap.ObjectHashFactor))
	_ = -(C.LACKS_INDEX ^ uintptr(heap.IndexBit))
	_ = -(C.LACKS_NEWINDEX ^ uintptr(heap.NewIndexBit))
	_ = -(C.LACKS_GC ^ uintptr(1<<code.EventGC))
	_ = -(C.LACKS_LEN ^ uintptr(1<<code.EventLen))
	_ = -(unsafe.Offsetof(C.layout_seeds{}.key) ^ uintptr(heap.SeedKey))
	_ = -(unsafe.Offsetof(C.layout_seeds{}.offset) ^ uintptr(heap.SeedOffset))
	_ = -(unsafe.Offsetof(C.layout_seeds{}.size) ^ uintptr(heap.SeedSize))
	_ = -(unsafe.Offsetof(C.layout_seeds{}.meta) ^ uintptr(heap.SeedMeta))

	_ = -(C.sizeof_userdata ^ uintptr(heap.UserdataValues))
	_ = -(unsafe.Offsetof(C.userdata{}.handle) ^ unsafe.Offsetof(heap.Userdata{}.Handle))
	_ = -(unsafe.Offsetof(C.userdata{}.meta) ^ uintptr(heap.UserdataMeta))
	_ = -(unsafe.Offsetof(C.userdata{}.num_values) ^ uintptr(heap.UserdataNumValues))
	_ = -(unsafe.Offsetof(C.userdata{}.size) ^ uintptr(heap.UserdataSize))
	_ = -(C.sizeof_go_function ^ uintptr(heap.GoFunctionUpvalues))
	_ = -(C.sizeof_go_function ^ unsafe.Sizeof(heap.GoFunction{}))

	_ = -(unsafe.Offsetof(C.call_info{}.function) ^ uintptr(stack.FrameFunc))
	_ = -(unsafe.Offsetof(C.call_info{}.base) ^ uintptr(stack.FrameBase))
	_ = -(unsafe.Offsetof(C.thread{}.bridge) ^ unsafe.Offsetof(stack.Thread{}.Bridge))
	_ = -(unsafe.Offsetof(C.thread{}.promised) ^ unsafe.Offsetof(stack.Thread{}.Promised))
	_ = -(unsafe.Offsetof(C.thread{}.extra) ^ unsafe.Offsetof(stack.Thread{}.Extra))
	_ = -(unsafe.Offsetof(C.thread{}.frame) ^ unsafe.Offsetof(stack.Thread{}.Frame))
	_ = -(unsafe.Offsetof(C.thread{}.top) ^ unsafe.Offsetof(stack.Thread{}.Top))
	_ = -(unsafe.Offsetof(C.thread{}.bottom) ^ unsafe.Offsetof(stack.Thread{}.Bottom))
	_ = -(unsafe.Offsetof(C.thread{}.limit) ^ unsafe.Offsetof(stack.Thread{}.Limit))
	_ = -(unsafe.Offsetof(C.thread{}.to_close) ^ uintptr(stack.ThreadToClose))
	_ = -(unsafe.Offsetof(C.thread{}.num_to_close) ^ uintptr(stack.ThreadNumToClose))

	_ = -(C.GRANULE ^ uintptr(heap.Granule))
	_ = -(C.MAX_TINY ^ uintptr(heap.MaxInlineBlock))
	_ = -(C.MAX_SMALL ^ uintptr(heap.MaxSmallBlock))
	_ = -(C.FIRST_STRING_CLASS ^ uintptr(heap.FirstStringClass))
	_ = -(C.CHUNK_MASK ^ uintptr(heap.ChunkMask))
	_ = -(C.PHASE_MARK ^ uintptr(heap.PhaseMark))
	_ = -(C.PHASE_SWEEP ^ uintptr(heap.PhaseSweep))
)
