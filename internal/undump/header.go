package undump

import (
	"fmt"
	"math"
	"math/bits"
	"strings"
)

const recompile = "; recompile it from source"

func (r *reader) header() {
	r.signature()
	if version := r.byte(); version != luaVersion {
		fail("version mismatch", explainVersion(version))
	}
	if r.byte() != officialFormat {
		fail("format mismatch", "it was compiled by a modified Lua"+recompile)
	}
	r.transferCheck()
	r.typeSize("Instruction", instructionSize)
	r.typeSize("lua_Integer", integerSize)
	r.typeSize("lua_Number", floatSize)
	if sample := r.word(); sample != sampleInteger {
		fail("integer format mismatch", explainInteger(sample))
	}
	if r.word() != math.Float64bits(sampleFloat) {
		fail("float format mismatch", "")
	}
}

func (r *reader) signature() {
	switch signature := r.take(len(Signature)); {
	case strings.HasPrefix(signature, "\x1bLJ"):
		fail("not a binary chunk", "it was compiled for LuaJIT, not Lua 5.4"+recompile)
	case signature != Signature:
		fail("not a binary chunk", "")
	}
}

func explainVersion(version byte) string {
	major, minor := version>>4, version&0xF
	if major < 4 || major > 5 || minor > 9 {
		return ""
	}
	return fmt.Sprintf("it was compiled for Lua %d.%d, not 5.4"+recompile, major, minor)
}

func explainInteger(sample uint64) string {
	if bits.ReverseBytes64(sample) == sampleInteger {
		return "it was compiled for a big-endian machine" + recompile
	}
	return ""
}

func (r *reader) transferCheck() {
	const textMode = ", as by a copy in text mode"
	if r.rest == "\x19\x93\r\n" || r.rest == "\x19\x93\n" {
		fail(reasonTruncated, "it ends at its first Ctrl-Z byte"+textMode)
	}
	switch check := r.take(len(transferCheck)); {
	case check == transferCheck:
	case check[0] != transferCheck[0]:
		fail(reasonCorrupted, "")
	case check[1] != transferCheck[1]:
		fail(reasonCorrupted, "its character encoding was converted"+textMode)
	default:
		fail(reasonCorrupted, "its line endings were converted"+textMode)
	}
}

func (r *reader) typeSize(name string, want byte) {
	if size := r.byte(); size != want {
		fail(name+" size mismatch", fmt.Sprintf("its %s has %d bytes, not %d"+recompile, name, size, want))
	}
}
