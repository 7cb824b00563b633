package undump

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/perigee-lua/perigee/internal/code"
)

// Dump returns p as a binary chunk, without debug information if strip is set.
func Dump(p *code.Proto, strip bool) []byte {
	w := writer{out: make([]byte, 0, estimateSize(p)), strip: strip}
	w.header()
	w.bytes(byte(len(p.Upvalues)))
	w.function(p, nil)
	return w.out
}

// estimateSize is close enough that the output seldom grows more than once.
func estimateSize(p *code.Proto) int {
	size := 64 + 5*len(p.Code) + 12*(len(p.Constants)+len(p.Locals)+len(p.Upvalues))
	for _, child := range p.Children {
		size += estimateSize(child)
	}
	return size
}

type writer struct {
	out   []byte
	strip bool
}

func (w *writer) header() {
	w.out = append(w.out, Signature...)
	w.bytes(luaVersion, officialFormat)
	w.out = append(w.out, transferCheck...)
	w.bytes(instructionSize, integerSize, floatSize)
	w.word(sampleInteger)
	w.word(math.Float64bits(sampleFloat))
}

func (w *writer) function(p, parent *code.Proto) {
	inherited := parent != nil && parent.HasSource && parent.Source == p.Source
	w.optionalString(p.Source, p.HasSource && !inherited && !w.strip)
	w.size(p.LineDefined)
	w.size(p.LastLineDefined)
	w.bytes(byte(p.NumParams), flag(p.IsVararg), byte(p.MaxStack))
	w.size(len(p.Code))
	for _, i := range p.Code {
		w.out = binary.LittleEndian.AppendUint32(w.out, uint32(i))
	}
	w.size(len(p.Constants))
	for _, k := range p.Constants {
		w.constant(k)
	}
	w.size(len(p.Upvalues))
	for _, up := range p.Upvalues {
		w.bytes(flag(up.InStack), up.Index, byte(up.Kind))
	}
	w.size(len(p.Children))
	for _, child := range p.Children {
		w.function(child, p)
	}
	if w.strip {
		p = &code.Proto{}
	}
	w.lines(p)
	w.names(p)
}

func (w *writer) constant(k code.Constant) {
	switch k.Kind {
	case code.ConstNil:
		w.tag(tagNil)
	case code.ConstFalse:
		w.tag(tagFalse)
	case code.ConstTrue:
		w.tag(tagTrue)
	case code.ConstInt:
		w.tag(tagInt)
		w.word(uint64(k.Int()))
	case code.ConstFloat:
		w.tag(tagFloat)
		w.word(math.Float64bits(k.Float()))
	case code.ConstString:
		if k.IsShortString() {
			w.tag(tagShortString)
		} else {
			w.tag(tagLongString)
		}
		w.string(k.Str())
	}
}

func (w *writer) lines(p *code.Proto) {
	w.size(len(p.LineDeltas))
	for _, delta := range p.LineDeltas {
		w.out = append(w.out, byte(delta))
	}
	w.size(len(p.AbsLines))
	for _, abs := range p.AbsLines {
		w.size(int(abs.PC))
		w.size(int(abs.Line))
	}
}

func (w *writer) names(p *code.Proto) {
	w.size(len(p.Locals))
	for _, local := range p.Locals {
		w.string(local.Name)
		w.size(int(local.StartPC))
		w.size(int(local.EndPC))
	}
	w.size(len(p.Upvalues))
	for _, up := range p.Upvalues {
		w.optionalString(up.Name, up.Name != "")
	}
}

func (w *writer) bytes(b ...byte) { w.out = append(w.out, b...) }
func (w *writer) tag(t tag)       { w.out = append(w.out, byte(t)) }
func (w *writer) word(x uint64)   { w.out = binary.LittleEndian.AppendUint64(w.out, x) }

func (w *writer) size(n int) {
	for shift := (bits.Len(uint(n)) - 1) / 7 * 7; shift > 0; shift -= 7 {
		w.out = append(w.out, byte(n>>shift)&^lastGroup)
	}
	w.out = append(w.out, byte(n)|lastGroup)
}

func (w *writer) string(s string) {
	w.size(len(s) + 1)
	w.out = append(w.out, s...)
}

func (w *writer) optionalString(s string, present bool) {
	if present {
		w.string(s)
	} else {
		w.size(0)
	}
}

func flag(b bool) byte {
	if b {
		return 1
	}
	return 0
}
