// Package heap holds Lua's values and objects in memory of its own, outside
// Go's collector, and collects them.
//
// # Layout
//
// Memory comes from the system in chunks aligned to their size. A chunk starts
// with one mark bit for each 16 bytes and a second such bitmap for work that is set
// aside, and the rest is pages. A run of pages is either a span, cut into blocks of
// one size class, or one large block; only a heap's first spans are smaller. A
// block too big for a chunk gets an aligned mapping of its own. Blocks never move
// and hold no Go pointer; Go values are reached through [Handles].
//
// A block is an object, which starts with a [Header], or a part that belongs to
// one: a table's array or nodes, a thread's stack. Parts are marked by their
// owner and swept like any block, so a dead object is never read again. Only
// short strings are, to take them out of the intern table.
//
// # Collection
//
// An object is white while its mark bit is clear, gray while it is marked and
// on the work list, and watched (black) once it has been traced. Mark bits stay
// set after a cycle. A major cycle starts by clearing them; a minor one does
// not, so whatever survived a collection is old.
//
// Invariants:
//
//  1. A watched object refers only to marked blocks. A store that would break
//     this calls [Heap.Barrier] or [Heap.Touch], which puts the object on the
//     dirty list to be traced again. That one barrier serves both modes.
//  2. The collector runs only when the client calls it, never inside the
//     allocation of a small block. Before a large block is refused there is one
//     emergency collection, which moves no stack and runs no finalizer; so a
//     caller of anything that can allocate a large block keeps its other
//     objects reachable, and so does this package.
//  3. Blocks are not zeroed. An object is complete before anything refers to it.
//  4. The bytes in use are threshold + debt, counted block by block.
//  5. A failed allocation does not return: it calls [Client.OutOfMemory], and
//     leaves every object as it was. So does long work that is given up at an
//     [Heap.Interlude].
//  6. Go cannot survive running out of memory, so what a heap keeps in Go's is
//     bounded, or grows only after the system is known to have room.
//  7. A payload becomes a Go pointer only once it is known to be an address. Go
//     dies of a small integer in a pointer, even of one that is never followed.
package heap
