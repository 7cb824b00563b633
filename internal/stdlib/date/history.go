package date

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/sys"
)

// history is a zone as a TZif file (RFC 8536) records it.
type history struct {
	changes []int64 // instants, in order
	after   []byte  // for each change, an index into periods
	periods []Period
	future  zone // from the last change on; may be nil
}

func (h *history) periodAt(instant int64) Period {
	past, _ := slices.BinarySearch(h.changes, instant+1)
	switch {
	case past == 0:
		firstStandard := slices.IndexFunc(h.periods, func(p Period) bool { return !p.DST })
		return h.periods[max(firstStandard, 0)]
	case past == len(h.changes) && h.future != nil:
		return h.future.periodAt(instant)
	}
	return h.periods[h.after[past-1]]
}

// block is one data block of a TZif file, cut into the arrays that matter.
type block struct {
	timeSize                       int
	changes, after, periods, names []byte
	rest                           []byte // what follows the block
}

const (
	headerSize = 44
	periodSize = 6
)

// file ::= block32 [block64 "\n" rule "\n"]
func parseHistory(data []byte) (zone, bool) {
	b, ok := cutBlock(data, 4)
	if ok && data[len("TZif")] != 0 { // the version
		b, ok = cutBlock(b.rest, 8)
	}
	if !ok {
		return nil, false
	}
	h := &history{changes: b.decodeChanges(), after: b.after, periods: b.decodePeriods()}
	if footer := strings.Trim(string(b.rest), "\n"); footer != "" {
		h.future = parseRule(footer)
	}
	undefined := func(index byte) bool { return int(index) >= len(h.periods) }
	return h, len(h.periods) > 0 && !slices.ContainsFunc(h.after, undefined)
}

func cutBlock(data []byte, timeSize int) (b block, ok bool) {
	if len(data) < headerSize || string(data[:4]) != "TZif" {
		return block{}, false
	}
	count := func(i int) int64 { return int64(binary.BigEndian.Uint32(data[20+4*i:])) }
	flags, leaps, changes, periods, names := count(0)+count(1), count(2), count(3), count(4), count(5)

	b, ok = block{timeSize: timeSize, rest: data[headerSize:]}, true
	take := func(size int64) (part []byte) {
		if ok = ok && size <= int64(len(b.rest)); ok {
			part, b.rest = b.rest[:size], b.rest[size:]
		}
		return part
	}
	b.changes = take(changes * int64(timeSize))
	b.after = take(changes)
	b.periods = take(periods * periodSize)
	b.names = take(names)
	take(leaps*int64(timeSize+4) + flags)
	return b, ok
}

func (b block) decodeChanges() []int64 {
	changes := make([]int64, 0, len(b.after))
	for field := range slices.Chunk(b.changes, b.timeSize) {
		changes = append(changes, signedInteger(field))
	}
	return changes
}

func (b block) decodePeriods() (periods []Period) {
	for record := range slices.Chunk(b.periods, periodSize) {
		name := b.names[min(int(record[5]), len(b.names)):]
		periods = append(periods, Period{
			Name:   sys.CString(string(name)),
			Offset: signedInteger(record[:4]),
			DST:    record[4] != 0,
		})
	}
	return periods
}

func signedInteger(bigEndian []byte) int64 {
	n := int64(int8(bigEndian[0]))
	for _, b := range bigEndian[1:] {
		n = n<<8 | int64(b)
	}
	return n
}
