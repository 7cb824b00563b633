package heap

import "unsafe"

// What the C half of package capi needs to know, besides what native code does.
// It allocates small blocks, interns strings and adds keys to tables that have
// room, so a change to how those are done here needs the same change there.
const (
	FlagsInlineParts = uint8(flagInlineArray | flagInlineNodes)
	FlagPresized     = uint8(flagPresized)

	TableUnusedBelow = int32(unsafe.Offsetof(Table{}.unusedBelow))

	UserdataNumValues = int32(unsafe.Offsetof(Userdata{}.numValues))
	UserdataSize      = int32(unsafe.Offsetof(Userdata{}.size))
	UserdataValues    = userdataHeaderSize

	GoFunctionUpvalues = goFunctionHeaderSize

	InternGroups = int32(unsafe.Offsetof(internTable{}.groups))
	InternMask   = int32(unsafe.Offsetof(internTable{}.mask))
	InternCount  = int32(unsafe.Offsetof(internTable{}.count))
	InternGrowAt = int32(unsafe.Offsetof(internTable{}.growAt))
	InternSeed   = int32(unsafe.Offsetof(internTable{}.seed))
	InternSalt   = int32(unsafe.Offsetof(internTable{}.salt))
	GroupSlots   = groupSlots
	GroupBytes   = groupSize

	SeedKey    = int32(unsafe.Offsetof(layoutSeeds{}.key))
	SeedOffset = int32(unsafe.Offsetof(layoutSeeds{}.offset))
	SeedSize   = int32(unsafe.Offsetof(layoutSeeds{}.size))
	SeedMeta   = int32(unsafe.Offsetof(layoutSeeds{}.meta))

	Granule          = granule
	MaxSmallBlock    = maxSmall
	FirstStringClass = uint8(firstStringClass)

	PhaseMark  = uint8(phaseMark)
	PhaseSweep = uint8(phaseSweep)
)

// ForeignAddresses are those of the heap's fields that C uses.
type ForeignAddresses struct {
	Addresses
	Strings, Seeds, Phase Addr
}

// ForeignAddresses returns addresses that are valid while the heap is reachable.
func (h *Heap) ForeignAddresses() ForeignAddresses {
	return ForeignAddresses{
		h.Addresses(), Addr(unsafe.Pointer(&h.strings)), Addr(unsafe.Pointer(&h.seeds)), Addr(unsafe.Pointer(&h.phase)),
	}
}

// RefillClass gives the empty free list of a size class more blocks.
func (h *Heap) RefillClass(class int) { h.mustRefill(sizeClass(class)) }
