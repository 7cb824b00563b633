// Package disasm lists native code. It is apart so that only the programs that
// show listings link a disassembler.
package disasm

import (
	"fmt"
	"strings"

	"golang.org/x/arch/x86/x86asm"
)

// List disassembles x86-64 code that lies at an address.
func List(code []byte, address uintptr) string {
	var out strings.Builder
	for pc := uint64(address); len(code) > 0; {
		size, text := 1, "?"
		if in, err := x86asm.Decode(code, 64); err == nil {
			size, text = in.Len, x86asm.IntelSyntax(in, pc, nil)
		}
		fmt.Fprintf(&out, "\t%x  %s\n", pc, text)
		code, pc = code[size:], pc+uint64(size)
	}
	return out.String()
}
