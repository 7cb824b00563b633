package amd64

import "github.com/perigee-lua/perigee/internal/heap"

// searchChain returns the node with payload rcx and the tag in bl, starting from
// node number rdx of table rax. rbx has been pushed.
func (g *Backend) searchChain() {
	g.nodeAt(rdx, rax)
	again, other := g.mark(), g.newLabel()
	g.aluTo(cmp, quad8, at(rdx, heap.NodeKey), rcx)
	g.jumpIf(ccNE, other)
	g.aluTo(cmp, byte1, at(rdx, heap.NodeKeyTag), rbx)
	g.jumpIf(ccNE, other)
	g.mov(rax, rdx)
	g.returnRestoring(rbx)
	g.bind(other)
	g.nextNode(rdx, rax, again)
	g.returnConstant(int64(g.env.NilNode), rbx)
}

func (g *Backend) findIntNodeRoutine() label {
	start, placed, wide := g.begin(&g.routines.findIntNode), g.newLabel(), g.newLabel()
	g.push(rbx)
	g.load(long4, rbx, at(rax, heap.TableMask))
	g.movImm(rdx, 0)
	g.aluImm(cmp, long4, direct(rbx), 1)
	g.jumpIf(ccBE, placed)
	g.push(rax)
	g.mov(rax, rcx)
	g.shift(shr, rax, 32)
	g.mov(rax, rcx)
	g.jumpIf(ccNE, wide)
	g.div(long4, direct(rbx))
	divided := g.mark()
	g.pop(rax)
	g.bind(placed)
	g.movImm(rbx, int64(heap.TagInt))
	g.searchChain()
	g.bind(wide)
	g.div(quad8, direct(rbx))
	g.jump(divided)
	return start
}

func (g *Backend) findAnyRoutine(findIntNode label) {
	g.begin(&g.routines.findAny)
	integer, object, search, isNil := g.newLabel(), g.newLabel(), g.newLabel(), g.newLabel()
	is := func(tag heap.Tag, c cc, target label) {
		g.aluImm(cmp, long4, direct(rdx), int32(tag))
		g.jumpIf(c, target)
	}
	text := g.newLabel()
	is(heap.TagShortString, ccE, text)
	is(heap.TagInt, ccE, integer)
	is(heap.TagTable, ccAE, object)
	is(heap.TagNil, ccE, isNil)
	g.returnConstant(0)
	g.bind(isNil)
	g.returnConstant(int64(g.env.NilNode))

	g.bind(object)
	g.push(rbx)
	g.mov(rbx, rdx)
	factor := uint64(heap.ObjectHashFactor)
	g.movImm(rdx, int64(factor))
	g.imul(rdx, direct(rcx))
	g.shift(shr, rdx, 32)
	g.byteSwap(rdx)
	g.jump(search)

	g.bind(text)
	g.push(rbx)
	g.mov(rbx, rdx)
	g.load(long4, rdx, at(rcx, heap.StringHash))
	g.bind(search)
	g.alu(and, long4, rdx, at(rax, heap.TableMask))
	g.searchChain()

	g.bind(integer)
	inArray, inNodes := g.newLabel(), g.newLabel()
	g.lea(rdx, at(rcx, -1))
	g.load(long4, rcx, at(rax, heap.TableHint))
	g.alu(cmp, quad8, rdx, direct(rcx))
	g.jumpIf(ccB, inArray)
	g.raiseHint(rax, inNodes)
	g.bind(inArray)
	g.shift(shl, rdx, 4)
	g.load(quad8, rax, at(rax, heap.TableArray))
	g.alu(add, quad8, rax, direct(rdx))
	g.ret()
	g.bind(inNodes)
	g.lea(rcx, at(rdx, 1))
	g.jump(findIntNode)
}

// lengthRoutine is heap.Table.Length, up to its search above the array.
func (g *Backend) lengthRoutine(findIntNode label) {
	const table, array, present, absent = rbx, rsi, rax, rcx
	g.begin(&g.routines.length)
	bisect, found, done, hintIsPresent, full := g.newLabel(), g.newLabel(), g.newLabel(), g.newLabel(), g.newLabel()
	ifElement := func(key reg, offset int32, c cc, target label) { // compares its tag with nil
		g.lea(rdx, indexed(key, key, 0, 2*offset))
		g.cmpTag(indexed(array, rdx, 3, heap.ValueTag-heap.ValueSize), heap.TagNil)
		g.jumpIf(c, target)
	}
	saved := []reg{table, array, rdi}
	g.pushAll(saved...)
	g.mov(table, rax)
	g.load(quad8, array, at(table, heap.TableArray))
	g.load(long4, present, at(table, heap.TableHint))
	g.testZero(present)
	g.jumpIf(ccE, full)
	ifElement(present, 0, ccNE, hintIsPresent)
	g.mov(absent, present)
	g.aluImm(sub, quad8, direct(present), 1)
	g.jumpIf(ccE, done)
	ifElement(present, 0, ccNE, found)
	g.movImm(present, 0)

	g.bind(bisect)
	g.lea(rdi, indexed(present, absent, 0, 0))
	g.shift(shr, rdi, 1)
	g.alu(cmp, quad8, rdi, direct(present))
	g.jumpIf(ccE, found)
	g.lea(rdx, indexed(rdi, rdi, 0, 0))
	g.cmpTag(indexed(array, rdx, 3, heap.ValueTag-heap.ValueSize), heap.TagNil)
	g.moveIf(ccE, absent, direct(rdi))
	g.moveIf(ccNE, present, direct(rdi))
	g.jump(bisect)

	g.bind(found) // it becomes the hint if it is in the upper half of a power of two
	g.load(long4, rcx, at(table, heap.TableSize))
	g.lea(rdx, at(rcx, -1))
	g.test(quad8, direct(rcx), rdx)
	g.jumpIf(ccNE, done)
	g.shift(shr, rcx, 1)
	g.alu(cmp, quad8, present, direct(rcx))
	g.jumpIf(ccBE, done)
	g.store(long4, at(table, heap.TableHint), present)
	g.bind(done)
	g.returnRestoring(saved...)

	g.bind(hintIsPresent)
	g.load(long4, absent, at(table, heap.TableSize))
	g.alu(cmp, quad8, present, direct(absent))
	g.jumpIf(ccE, full)
	ifElement(present, 1, ccE, done)
	ifElement(absent, 0, ccE, bisect)

	g.bind(full)
	g.load(long4, rdi, at(table, heap.TableSize))
	g.mov(rax, table)
	g.lea(rcx, at(rdi, 1))
	g.callLabel(findIntNode)
	g.cmpTag(at(rax, heap.ValueTag), heap.TagNil)
	g.mov(rax, rdi)
	g.jumpIf(ccE, done)
	g.returnConstant(-1, saved...)
}

// nextRoutine is heap.Table.Follows and Next, on the slots of a generic loop.
func (g *Backend) nextRoutine() {
	const table, size, cursor = rbx, rsi, rcx
	control, kept := at(rax, 2*heap.ValueSize), at(rax, 3*heap.ValueSize)
	key, value := at(rax, 4*heap.ValueSize), at(rax, 5*heap.ValueSize)
	g.begin(&g.routines.next)
	scanArray, afterNode, scanNodes, end, lost := g.newLabel(), g.newLabel(), g.newLabel(), g.newLabel(), g.newLabel()
	yield := func(payload, tag reg) { // rdx is the value's address
		g.store(quad8, kept, cursor)
		for _, to := range []operand{control, key} {
			g.store(quad8, to, payload)
			g.store(byte1, to.plus(heap.ValueTag), tag)
		}
		g.copyValue(value, at(rdx, 0), rcx)
		g.returnConstant(1, table, size)
	}
	g.pushAll(table, size)
	g.load(quad8, table, at(rax, heap.ValueSize))
	g.load(long4, size, at(table, heap.TableSize))
	start := g.newLabel()
	g.cmpTag(control.plus(heap.ValueTag), heap.TagNil)
	g.jumpIf(ccE, start)
	g.load(quad8, cursor, kept)
	g.lea(rdx, at(cursor, -1))
	g.alu(sub, quad8, rdx, direct(size))
	g.jumpIf(ccAE, afterNode)
	g.cmpTag(control.plus(heap.ValueTag), heap.TagInt)
	g.jumpIf(ccNE, lost)
	g.aluTo(cmp, quad8, control, cursor)
	g.jumpIf(ccNE, lost)

	g.bind(scanArray)
	g.alu(cmp, quad8, cursor, direct(size))
	g.jumpIf(ccAE, scanNodes)
	g.mov(rdx, cursor)
	g.shift(shl, rdx, 4)
	g.alu(add, quad8, rdx, at(table, heap.TableArray))
	g.aluImm(add, quad8, direct(cursor), 1)
	g.cmpTag(at(rdx, heap.ValueTag), heap.TagNil)
	g.jumpIf(ccE, scanArray)
	g.movImm(size, int64(heap.TagInt))
	yield(cursor, size)

	g.bind(afterNode)
	g.load(long4, size, at(table, heap.TableMask))
	g.alu(cmp, quad8, rdx, direct(size))
	g.jumpIf(ccA, lost)
	g.nodeAt(rdx, table)
	g.load(quad8, size, at(rdx, heap.NodeKey))
	g.aluTo(cmp, quad8, control, size)
	g.jumpIf(ccNE, lost)
	g.load(byte1, size, at(rdx, heap.NodeKeyTag))
	g.aluTo(cmp, byte1, control.plus(heap.ValueTag), size)
	g.jumpIf(ccNE, lost)
	g.load(long4, size, at(table, heap.TableSize))

	g.bind(scanNodes)
	g.mov(rdx, cursor)
	g.alu(sub, quad8, rdx, direct(size))
	g.alu(cmp, long4, rdx, at(table, heap.TableMask))
	g.jumpIf(ccA, end)
	g.nodeAt(rdx, table)
	g.aluImm(add, quad8, direct(cursor), 1)
	g.cmpTag(at(rdx, heap.ValueTag), heap.TagNil)
	g.jumpIf(ccE, scanNodes)
	g.load(quad8, table, at(rdx, heap.NodeKey))
	g.load(byte1, size, at(rdx, heap.NodeKeyTag))
	yield(table, size)

	g.bind(start) // an emptied table takes long to traverse, without any backward jump
	g.load(long4, cursor, at(table, heap.TableMask))
	g.alu(add, quad8, cursor, direct(size))
	g.charge(cursor)
	g.movImm(cursor, 0)
	g.jump(scanArray)

	g.bind(end)
	g.returnConstant(0, table, size)
	g.bind(lost)
	g.returnConstant(-1, table, size)
}
