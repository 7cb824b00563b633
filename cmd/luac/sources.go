package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/source"
)

// sources are the texts that functions were compiled from, by chunk name.
type sources map[string]*sourceText

type sourceText struct {
	lines     []string
	functions map[int][]*code.Proto // that it compiles to, by first line
	err       error                 // why there is no text
}

func newSourceText(text string, main *code.Proto) *sourceText {
	lineEnds := strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n")
	s := &sourceText{lines: strings.Split(lineEnds.Replace(text), "\n"), functions: map[int][]*code.Proto{}}
	s.add(main)
	return s
}

func (s *sourceText) add(p *code.Proto) {
	s.functions[p.LineDefined] = append(s.functions[p.LineDefined], p)
	for _, child := range p.Children {
		s.add(child)
	}
}

func (s *sourceText) line(n int) string {
	if n < 1 || n > len(s.lines) {
		return ""
	}
	return s.lines[n-1]
}

// of returns a function's text. For one from a binary chunk, that is what its
// chunk name leads to, provided that this still compiles to the same function.
func (all sources) of(p *code.Proto) (*sourceText, error) {
	if !p.HasSource || !p.HasLines() {
		return nil, errors.New("the chunk is stripped")
	}
	if all[p.Source] == nil {
		all[p.Source] = findSource(p.Source)
	}
	text := all[p.Source]
	if text.err != nil {
		return nil, text.err
	}
	if !slices.ContainsFunc(text.functions[p.LineDefined], func(q *code.Proto) bool { return isSame(p, q) }) {
		return nil, mismatch(p.Source)
	}
	return text, nil
}

func isSame(p, q *code.Proto) bool {
	return slices.Equal(p.Code, q.Code) && slices.Equal(p.Constants, q.Constants) && slices.Equal(p.Locals, q.Locals) &&
		slices.Equal(p.LineDeltas, q.LineDeltas) && slices.Equal(p.AbsLines, q.AbsLines)
}

func findSource(chunkName string) *sourceText {
	text, err := readSource(chunkName)
	if err != nil {
		return &sourceText{err: err}
	}
	main, err := parse.Compile(text, chunkName, callDepth)
	if err != nil {
		return &sourceText{err: mismatch(chunkName)}
	}
	return newSourceText(text, main)
}

func mismatch(chunkName string) error {
	if file, ok := strings.CutPrefix(chunkName, "@"); ok {
		return fmt.Errorf("%s has changed since it was compiled", file)
	}
	return notAFile(chunkName)
}

func notAFile(chunkName string) error { return fmt.Errorf("%s is not a file", code.ChunkID(chunkName)) }

// readSource takes a name that is neither "@file" nor "=label" for the text itself, as load makes it.
func readSource(chunkName string) (string, error) {
	file, isFile := strings.CutPrefix(chunkName, "@")
	if !isFile {
		return chunkName, nil // a label does not compile
	}
	if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
		return "", notAFile(chunkName)
	}
	contents, err := os.ReadFile(file)
	return source.Decode(contents), cannot("open", file, err)
}
