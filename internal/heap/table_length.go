package heap

import "math"

// QuickLength returns the border of a list that ends at its hint, inside its array.
func (t *Table) QuickLength() (int64, bool) {
	n := int64(t.hint)
	return n, t.hint < t.size && t.Element(n+1).tag == TagNil && t.Element(n).tag != TagNil
}

// Length returns a border: an index whose value is present, or zero, followed
// by one whose value is absent.
func (t *Table) Length() int64 {
	hint, size := int64(t.hint), int64(t.size)
	switch {
	case hint > 0 && t.Element(hint).tag == TagNil:
		border := hint - 1
		if border == 0 || t.Element(border).tag == TagNil {
			border = t.arrayBorder(0, hint)
		}
		if size&(size-1) == 0 && border > size/2 {
			t.hint = uint32(border)
		}
		return border
	case hint < size && t.Element(hint+1).tag == TagNil:
		return hint
	case hint < size && t.Element(size).tag == TagNil:
		t.hint = uint32(t.arrayBorder(hint, size))
		return int64(t.hint)
	case t.mask == 0 && t.Node(0).valueTag == TagNil, t.GetInt(size + 1).IsNil():
		return size
	}
	return t.borderAbove(max(size, 1))
}

// arrayBorder bisects between an index that is present, or zero, and one that is absent.
func (t *Table) arrayBorder(present, absent int64) int64 {
	for absent-present > 1 {
		if middle := (present + absent) / 2; t.Element(middle).tag == TagNil {
			absent = middle
		} else {
			present = middle
		}
	}
	return present
}

// borderAbove doubles an index that is present until one is absent, then bisects.
func (t *Table) borderAbove(present int64) int64 {
	var absent int64
	for ; ; present = absent {
		if absent = math.MaxInt64; present <= math.MaxInt64/2 {
			absent = 2 * present
		}
		if t.GetInt(absent).IsNil() {
			break
		}
		if absent == math.MaxInt64 {
			return absent
		}
	}
	for absent-present > 1 {
		if middle := present + (absent-present)/2; t.GetInt(middle).IsNil() {
			absent = middle
		} else {
			present = middle
		}
	}
	return present
}
