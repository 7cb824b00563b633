package heap

import (
	"slices"
	"sync"

	"github.com/perigee-lua/perigee/internal/osmem"
)

const (
	// At least reservePages are kept free so that, once the system refuses
	// memory, the program can still reach a safe point and collect.
	reservePages = 32
	// Huge pages would make a small heap resident all at once.
	chunksBeforeHugePages = 1
	mappingGranule        = 64 << 10
)

// A pagePool hands out runs of pages, lowest first so that the later chunks can
// empty, and whole mappings for blocks that no chunk can hold.
type pagePool struct {
	chunks  []osmem.Region
	numFree int
	mapped  uintptr
	starved bool    // the system has refused memory, so a full collection is due
	lent    int     // pages of the reserve that may be used before the next one
	halved  int     // how often the cushion has been halved
	owed    int     // chunks taken from the margin left for Go
	most    uintptr // to treat as the system's limit, if not zero
	forGo   uintptr // room to leave for the Go values that objects hold

	// No chunk before firstFit[n] has a free run of n+1 pages.
	firstFit [8]int
	// Mappings kept for reuse, since fresh ones cost a fault for each page.
	spare []osmem.Region
}

// idleChunks holds the first chunks of released heaps, which makes a
// short-lived state several times cheaper.
var idleChunks struct {
	sync.Mutex
	list []osmem.Region
}

const maxIdleChunks = 4

func (p *pagePool) init() bool {
	idleChunks.Lock()
	defer idleChunks.Unlock()
	if n := len(idleChunks.list); n > 0 {
		chunkOf(Addr(idleChunks.list[n-1].Base)).clearMarks()
		p.adopt(idleChunks.list[n-1])
		idleChunks.list = idleChunks.list[:n-1]
		return true
	}
	r, ok := osmem.Map(chunkSize, chunkSize)
	if ok {
		r.AvoidHugePages()
		p.adopt(r)
	}
	return ok
}

func (p *pagePool) release() {
	p.dropSpare(0)
	idleChunks.Lock()
	defer idleChunks.Unlock()
	for i, r := range p.chunks {
		if i == 0 && len(idleChunks.list) < maxIdleChunks {
			idleChunks.list = append(idleChunks.list, r)
		} else {
			r.Unmap()
		}
	}
}

func (p *pagePool) chunk(i int) *chunk { return chunkOf(Addr(p.chunks[i].Base)) }

// adopt takes a chunk whose marks are clear.
func (p *pagePool) adopt(r osmem.Region) {
	chunkOf(Addr(r.Base)).reset(len(p.chunks))
	p.chunks = append(p.chunks, r)
	p.numFree += usablePages
	p.mapped += r.Size
	p.lent = 0
}

// goShare is the room left for what Go's heap holds on this one's account, such
// as the lists of spans.
func (p *pagePool) goShare() uintptr { return p.mapped/16 + p.forGo }

// mapRegion asks the system for memory, if that leaves it so much room.
func (p *pagePool) mapRegion(size, room uintptr) (osmem.Region, bool) {
	if p.most != 0 && p.mapped+size+room > p.most || !osmem.HasRoom(size+room) {
		if len(p.spare) == 0 {
			return osmem.Region{}, false
		}
		p.dropSpare(0)
		return p.mapRegion(size, room)
	}
	r, ok := osmem.Map(size, chunkSize)
	if ok && len(p.chunks) >= chunksBeforeHugePages {
		r.PreferHugePages()
	}
	return r, ok
}

func (p *pagePool) grow() bool { return p.growLeaving(p.goShare()) }

func (p *pagePool) growLeaving(room uintptr) bool {
	r, ok := p.mapRegion(chunkSize, room)
	if ok {
		p.adopt(r)
	}
	return ok
}

func (p *pagePool) reserve() int { return min(reservePages+4*len(p.chunks), usablePages) }

func (p *pagePool) leavesReserve(n int) bool { return p.numFree-n >= p.reserve()-p.lent }

// canSpare reports whether taking n pages would leave the reserve, growing if need be.
func (p *pagePool) canSpare(n int) bool { return p.leavesReserve(n) || p.grow() }

// cushion is system memory that is used only if collecting does not help. Garbage
// among live blocks could otherwise tie every page to one size class.
func (p *pagePool) cushion() uintptr { return (p.mapped/6 + chunkSize) >> p.halved &^ (chunkSize - 1) }

// take returns n pages whose mark bits are clear, or 0.
func (p *pagePool) take(n int) Addr {
	p.starved = p.starved || !p.leavesReserve(n) && !p.growLeaving(p.goShare()+p.cushion())
	hint := min(n, len(p.firstFit)) - 1
	for i := p.firstFit[hint]; i < len(p.chunks) || p.grow(); i++ {
		if c := p.chunk(i); c.longest >= n {
			if a := c.take(n); a != 0 {
				p.numFree -= n
				return a
			}
		}
		if n <= len(p.firstFit) {
			p.firstFit[hint] = i + 1
		}
	}
	return 0
}

// growInNeed is for a small block, which cannot wait for a collection, when pages
// are free but too few lie in a row. It takes some of the margin left for Go.
func (p *pagePool) growInNeed(n int) bool {
	const maxOwed = 2
	if p.numFree < n || p.owed == maxOwed || !osmem.HasBareRoom(chunkSize) {
		return false
	}
	r, ok := osmem.Map(chunkSize, chunkSize)
	if ok {
		p.adopt(r)
		p.owed++
	}
	return ok
}

func (p *pagePool) put(a Addr, n int) {
	c := chunkOf(a)
	c.setFree(int(a-c.addr())/pageSize, n)
	p.numFree += n
	for i, first := range p.firstFit {
		p.firstFit[i] = min(first, c.index)
	}
}

// takeMapping returns a mapping of at least size bytes, and whether it is zeroed.
func (p *pagePool) takeMapping(size uintptr) (r osmem.Region, zeroed, ok bool) {
	for i, r := range p.spare {
		if size <= r.Size && r.Size <= size+size/2 {
			p.spare = slices.Delete(p.spare, i, i+1)
			return r, false, true
		}
	}
	// None fits, so the sizes in demand have moved on.
	p.dropSpare(0)
	// The slack costs only address space, and lets a block that grows little by
	// little reuse the mappings that it leaves.
	if r, ok = p.mapRegion((size+min(size/8, 8<<20)+mappingGranule)&^(mappingGranule-1), p.goShare()); ok {
		p.mapped += r.Size
	}
	return r, true, ok
}

const maxSpareMapping = 64 << 20

func (p *pagePool) putMapping(r osmem.Region, keep bool) {
	if keep && r.Size <= maxSpareMapping {
		p.spare = append(p.spare, r)
		return
	}
	p.mapped -= r.Size
	r.Unmap()
}

// dropSpare unmaps spare mappings beyond the first keep bytes.
func (p *pagePool) dropSpare(keep int64) {
	p.spare = slices.DeleteFunc(p.spare, func(r osmem.Region) bool {
		if keep -= int64(r.Size); keep >= 0 {
			return false
		}
		p.putMapping(r, false)
		return true
	})
}

// trim gives empty chunks back to the system, as far as leaves keep bytes free.
func (p *pagePool) trim(keep int64) {
	p.dropSpare(2 * keep)
	if p.numFree >= p.comfortable() {
		p.lent = 0
	}
	wanted := int(keep/pageSize) + 2*p.reserve()
	for i := len(p.chunks) - 1; i > 0 && p.numFree-usablePages >= wanted; i-- {
		if p.chunk(i).numFree < usablePages {
			continue
		}
		last := len(p.chunks) - 1
		p.chunk(last).index = i
		p.putMapping(p.chunks[i], false)
		p.chunks[i] = p.chunks[last]
		p.chunks = p.chunks[:last]
		p.numFree -= usablePages
		p.halved, p.owed = 0, max(p.owed-1, 0)
		p.firstFit = [len(p.firstFit)]int{}
	}
}

// comfortable is a number of free pages that is real room. Less than that would
// only mean another full collection a moment later.
func (p *pagePool) comfortable() int { return p.reserve() + p.worthCollecting() }

func (p *pagePool) worthCollecting() int { return reservePages + len(p.chunks)*usablePages/64 }

// goodYield is what a collection must free to be as good as growing.
func (p *pagePool) goodYield() int64 { return int64(p.mapped / 16) }

// recover ends starvation after a collection that freed so many bytes, and reports
// whether there is real room. If free pages are few, it lends half of them.
func (p *pagePool) recover(freed int64) bool {
	p.starved = false
	if p.numFree >= p.comfortable() {
		return true
	}
	if (freed < p.goodYield() || p.numFree < p.reserve()/2) && p.growIntoCushion() {
		return true
	}
	p.lent = p.reserve() - min(p.numFree, p.reserve())/2
	return false
}

func (p *pagePool) growIntoCushion() bool {
	for !p.growLeaving(p.goShare() + p.cushion()) {
		if p.cushion() == 0 {
			return false
		}
		p.halved++
	}
	return true
}
