package code

// maxDeltaRun bounds the instructions from one absolute line to the next.
const maxDeltaRun = 128

// A lineWriter builds a function's LineDeltas and AbsLines.
type lineWriter struct {
	deltas   []int8
	absolute []AbsLine
	line     int // of the last instruction
	run      int // instructions since the last absolute line, that one included
}

func (w *lineWriter) reset(lineDefined int) {
	w.deltas, w.absolute, w.line, w.run = w.deltas[:0], w.absolute[:0], lineDefined, 0
}

func (w *lineWriter) add(line int) {
	delta := line - w.line
	if delta <= AbsLineMark || delta >= -AbsLineMark || w.run >= maxDeltaRun {
		w.absolute = append(w.absolute, AbsLine{PC: int32(len(w.deltas)), Line: int32(line)})
		delta, w.run = AbsLineMark, 0
	}
	w.deltas = push(w.deltas, int8(delta))
	w.line = line
	w.run++
}

func (w *lineWriter) removeLast() {
	delta := w.deltas[len(w.deltas)-1]
	w.deltas = w.deltas[:len(w.deltas)-1]
	if delta == AbsLineMark {
		// The previous line is lost, so the next entry must be absolute too.
		w.absolute, w.run = w.absolute[:len(w.absolute)-1], maxDeltaRun
		return
	}
	w.line -= int(delta)
	w.run--
}
