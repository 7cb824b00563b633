package osmem

import (
	"testing"
	"unsafe"
)

func TestMapIsAlignedZeroedAndWritable(t *testing.T) {
	for _, align := range []uintptr{64 << 10, 2 << 20} {
		r, ok := Map(192<<10, align)
		if !ok || r.Base%align != 0 || r.Size != 192<<10 {
			t.Fatalf("Map gave %+v, %v for an alignment of %d", r, ok, align)
		}
		contents := unsafe.Slice((*byte)(unsafe.Add(nil, r.Base)), r.Size)
		for i := range contents {
			if contents[i]++; contents[i] != 1 {
				t.Fatalf("byte %d was not zero", i)
			}
		}
		r.Unmap()
	}
}

func TestRoom(t *testing.T) {
	const impossible = 1 << 60
	if !HasRoom(1<<20) || !HasBareRoom(1<<20) {
		t.Error("no room for a megabyte")
	}
	if _, mapped := Map(impossible, 64<<10); mapped || HasRoom(impossible) || HasBareRoom(impossible) {
		t.Error("room for more than the address space")
	}
}
