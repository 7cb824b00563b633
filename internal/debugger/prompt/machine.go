package prompt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/debugger"
	"github.com/perigee-lua/perigee/internal/explain"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/pretty"
	"github.com/perigee-lua/perigee/internal/vm"
)

// listingLine shows an instruction as luac does, and its effect.
func listingLine(at vm.Position) string {
	if at.Proto == nil || at.PC < 0 {
		return ""
	}
	line := code.ListingLine(at.Proto, at.PC)
	if effect := explain.Effects(at.Proto)[at.PC]; effect != "" {
		line += "\t-- " + effect
	}
	return line
}

func (p *Prompt) showExecution(e *debugger.Execution) {
	p.printf("ran  %s", listingLine(e.Instruction))
	for _, change := range e.Changes {
		name := fmt.Sprint("R", change.Register)
		if change.Name != "" {
			name += " (" + change.Name + ")"
		}
		p.printf("\t%s = %s", name, pretty.Short(p.state, change.Value, inspect.ValueWidth))
	}
}

// drawStack draws the selected call's thread, from that call's callers upwards.
func (p *Prompt) drawStack(argument string) error {
	const usual = 6
	limit, err := count(argument, usual)
	if err != nil {
		return err
	}
	var windows []debugger.Window // outermost first
	first := slices.IndexFunc(p.stop.Frames, func(f vm.Frame) bool { return f.Thread() == p.frame().Thread() })
	first = max(first, p.selected-limit+1)
	for i, f := range p.stop.Frames[first:] {
		if f.Thread() != p.frame().Thread() {
			break
		}
		if i == limit {
			p.note("(and more calls below; 'stack N' shows N)")
			break
		}
		windows = slices.Insert(windows, 0, p.stop.Window(f))
	}
	drawing := newDrawing(windows)
	for i := range windows {
		p.drawWindow(drawing, i, first+len(windows)-1-i)
	}
	return nil
}

// A drawing has a bracket for each window, in as few columns as their overlaps allow.
type drawing struct {
	windows []debugger.Window
	columns [][]debugger.Window
	end     int
}

func newDrawing(windows []debugger.Window) *drawing {
	d := &drawing{windows: windows}
	for _, w := range windows {
		free := slices.IndexFunc(d.columns, func(c []debugger.Window) bool { return c[len(c)-1].End <= w.Func })
		if free < 0 {
			free, d.columns = len(d.columns), append(d.columns, nil)
		}
		d.columns[free], d.end = append(d.columns[free], w), max(d.end, w.End)
	}
	return d
}

// gutter draws the brackets beside a slot, or beside the heading of the window that starts there.
func (d *drawing) gutter(slot int, heading bool) string {
	var out strings.Builder
	for _, column := range d.columns {
		at := slices.IndexFunc(column, func(w debugger.Window) bool { return w.Func <= slot && slot < w.End })
		switch {
		case at < 0:
			out.WriteString("  ")
		case heading && column[at].Func == slot:
			out.WriteString("┌ ")
		case !heading && column[at].End == slot+1:
			out.WriteString("└ ")
		default:
			out.WriteString("│ ")
		}
	}
	return out.String()
}

// drawWindow draws a window's heading, and its slots up to where the next one takes over.
func (p *Prompt) drawWindow(d *drawing, index, level int) {
	w, end := d.windows[index], d.end
	if index+1 < len(d.windows) {
		end = d.windows[index+1].Func
	}
	digits := max(len(fmt.Sprint(d.end)), 4)
	heading := strings.Repeat(" ", digits+1) + d.gutter(w.Func, true)
	p.printf("%s#%d %s", heading, level, p.state.DescribeFrame(w.Frame))
	p.note(strings.ReplaceAll(heading, "┌", "│") + p.describeCallInfo(w))
	for n := w.Func; n < end; n++ {
		if n >= w.End {
			p.printf("%*d %s(unused)", digits, n, d.gutter(n, false))
			continue
		}
		slot := p.engine.Slot(w, n)
		p.printf("%*d %s%-18s %s", digits, n, d.gutter(n, false), slot.Role+" "+slot.Name, pretty.Short(p.state, slot.Value, inspect.ValueWidth))
	}
}

func (p *Prompt) describeCallInfo(w debugger.Window) string {
	text := fmt.Sprintf("CallInfo %d: func %d, base %d, top %d", w.Frame.Index(), w.Func, w.Base, w.End)
	if at := p.state.FramePosition(w.Frame); at.Proto != nil {
		text += fmt.Sprint(", pc ", at.PC+1)
	}
	if w.Want == vm.AllResults {
		return text + ", wants all results"
	}
	return text + fmt.Sprint(", wants ", w.Want)
}
