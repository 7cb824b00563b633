package prompt

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/perigee-lua/perigee/internal/debugger"
)

func (p *Prompt) setBreakpoint(argument string) error {
	if argument == "" {
		p.listBreakpoints()
		return nil
	}
	where, condition, ok := cutCondition(argument)
	if !ok {
		return errors.New("'if' needs a condition")
	}
	file, line, err := parsePlace(where)
	if err != nil {
		return err
	}
	if file == "" {
		if file = p.currentChunk(); p.engine.Line(p.frame()) < 0 || strings.IndexAny(file, "@=") != 0 {
			return errors.New("this call is in no file; use FILE:LINE")
		}
		file = file[1:]
	}
	b, err := p.engine.Break(file, line, condition)
	if err == nil {
		p.printf("%s", describeBreakpoint(b))
	}
	return err
}

// cutCondition splits at the word "if". A file's name may have spaces, so that must follow a line number.
func cutCondition(text string) (where, condition string, ok bool) {
	for end := range len(text) {
		if text[end] < '0' || text[end] > '9' {
			continue
		}
		if word, rest := cutWord(text[end+1:]); word == "if" {
			return text[:end+1], rest, rest != ""
		}
	}
	return text, "", true
}

// parsePlace reads FILE:LINE, or LINE alone.
func parsePlace(text string) (file string, line int, err error) {
	colon := strings.LastIndexByte(text, ':')
	if line, err = strconv.Atoi(text[colon+1:]); err != nil || line < 1 || line > 1<<30 {
		return "", 0, fmt.Errorf("'%s' is neither LINE nor FILE:LINE", text)
	}
	return text[:max(colon, 0)], line, nil
}

func describeBreakpoint(b *debugger.Breakpoint) string {
	var places []string
	for _, place := range b.Places {
		places = append(places, place.String())
	}
	if len(places) == 0 {
		places = []string{fmt.Sprintf("%s:%d (not loaded yet)", b.File, b.Line)}
	}
	text := fmt.Sprintf("Breakpoint %d at %s", b.ID, strings.Join(places, " and "))
	if b.Condition != "" {
		text += " if " + b.Condition
	}
	if b.Hits > 0 {
		text += fmt.Sprintf(" (hits: %d)", b.Hits)
	}
	return text
}

func (p *Prompt) listBreakpoints() {
	all := p.engine.Breakpoints()
	for _, b := range all {
		p.printf("%s", describeBreakpoint(b))
	}
	if len(all) == 0 {
		p.printf("No breakpoints.")
	}
}

func (p *Prompt) deleteBreakpoints(argument string) error {
	ids := strings.Fields(argument)
	if len(ids) == 0 {
		for _, b := range p.engine.Breakpoints() {
			ids = append(ids, strconv.Itoa(b.ID))
		}
	}
	for _, word := range ids {
		if id, _ := strconv.Atoi(word); !p.engine.Delete(id) {
			return fmt.Errorf("there is no breakpoint %s", word)
		}
		p.printf("Deleted breakpoint %s", word)
	}
	if len(ids) == 0 {
		p.printf("No breakpoints.")
	}
	return nil
}
