package prompt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/debugger"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/repl/syntax"
	"github.com/perigee-lua/perigee/internal/style"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A call tells whether a step has stayed in the same function.
type call struct {
	frame vm.Frame
	proto *code.Proto
}

func (p *Prompt) selectedCall() call { return call{p.frame(), p.state.FramePosition(p.frame()).Proto} }

func (p *Prompt) showStop() {
	stop := p.stop
	if stop.Executed != nil {
		p.showExecution(stop.Executed)
	}
	if stop.Returned != nil && *stop.Returned == "" {
		p.printf("Returned nothing")
	} else if stop.Returned != nil {
		p.printf("Returned %s", *stop.Returned)
	}
	p.showReason()
	if p.showCurrentLine(); stop.Executed != nil {
		p.note("next " + listingLine(p.state.FramePosition(p.frame())))
	}
}

func (p *Prompt) showReason() {
	switch stop := p.stop; stop.Reason {
	case debugger.Started:
		p.showCall("Stopped at ")
	case debugger.Paused:
		p.showCall("Interrupted at ")
	case debugger.Failed:
		p.complain("Uncaught error: " + stop.Problem)
		p.showCall("")
	case debugger.AtBreakpoint:
		if stop.Problem != "" {
			p.complain("The condition has failed: " + stop.Problem)
		}
		p.showCall(fmt.Sprintf("Breakpoint %d, ", stop.Breakpoint.ID))
	default:
		if p.selectedCall() != p.shown || p.sourceOf(p.currentChunk()) == nil {
			p.showCall("")
		}
	}
}

func (p *Prompt) showCall(prefix string) {
	p.shown = p.selectedCall()
	p.printf("%s%s", prefix, p.engine.Describe(p.frame()))
}

func (p *Prompt) note(text string) { p.printf("%s", p.Palette.Paint(style.Comment, text)) }

func marker(current bool) string {
	if current {
		return "->"
	}
	return "  "
}

// currentChunk names the selected call's, or is "=[C]".
func (p *Prompt) currentChunk() string {
	if proto := p.selectedCall().proto; proto != nil {
		return proto.ChunkName()
	}
	return "=[C]"
}

func (p *Prompt) sourceOf(chunk string) []string {
	if _, known := p.sources[chunk]; !known {
		p.sources[chunk] = inspect.SourceLines(chunk)
	}
	return p.sources[chunk]
}

func (p *Prompt) showCurrentLine() {
	chunk, line := p.currentChunk(), p.engine.Line(p.frame())
	p.showLines(chunk, line, line)
}

// showLines marks the selected call's line, and those with breakpoints.
func (p *Prompt) showLines(chunk string, first, last int) {
	lines, opener := p.sourceOf(chunk), ""
	if bool(p.Palette) && first > 0 && first <= len(lines) {
		opener = syntax.Opener(strings.Join(lines[:first-1], "\n") + "\n")
	}
	for n := max(first, 1); n <= min(last, len(lines)); n++ {
		mark := " "
		if p.hasBreakpoint(debugger.Place{Chunk: chunk, Line: n}) {
			mark = p.Palette.Paint(style.Error, "*")
		}
		arrow := marker(chunk == p.currentChunk() && n == p.engine.Line(p.frame()))
		text := inspect.Printable(lines[n-1])
		if text != "" {
			text = " " + syntax.Highlight(opener, text, p.Palette)
		}
		opener = syntax.Opener(opener + lines[n-1] + "\n")
		p.printf("%s%s%s%s", arrow, mark, p.Palette.Paint(style.Comment, fmt.Sprintf("%3d |", n)), text)
	}
}

func (p *Prompt) hasBreakpoint(place debugger.Place) bool {
	return slices.ContainsFunc(p.engine.Breakpoints(), func(b *debugger.Breakpoint) bool {
		return slices.Contains(b.Places, place)
	})
}

// A listing is where the last list has ended.
type listing struct {
	chunk string
	next  int
}

func (p *Prompt) list(argument string) error {
	const around = 5
	at := p.listed
	if argument != "" {
		file, line, err := parsePlace(argument)
		if err != nil {
			return err
		}
		if at = (listing{p.currentChunk(), line - around}); file != "" {
			at.chunk = p.engine.ChunkNamed(file)
		}
	} else if at.chunk == "" {
		at = listing{p.currentChunk(), p.engine.Line(p.frame()) - around}
	}
	switch lines := p.sourceOf(at.chunk); {
	case lines == nil:
		return fmt.Errorf("there is no source for %s", code.ChunkID(at.chunk))
	case at.next > len(lines):
		return fmt.Errorf("%s ends at line %d", code.ChunkID(at.chunk), len(lines))
	}
	first := max(at.next, 1)
	p.showLines(at.chunk, first, first+2*around)
	p.listed = listing{at.chunk, first + 2*around + 1}
	return nil
}
