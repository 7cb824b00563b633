package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/source"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/undump"
)

// callDepth gives sources the same nesting limit as under the reference's luac,
// which compiles inside one protected call.
const callDepth = 1

func compile(opts *options, stdin io.Reader, stdout io.Writer) error {
	in := loader{stdin: stdin}
	if opts.withSource {
		in.sources = sources{}
	}
	main, err := in.loadAll(opts.inputs)
	if err != nil {
		return err
	}
	if opts.lists() {
		if err := list(stdout, main, opts, in.sources); err != nil {
			return cannot("write", "stdout", err)
		}
	}
	if opts.parseOnly {
		return nil
	}
	chunk := undump.Dump(main, opts.strip)
	if opts.output != standardIO {
		return writeOutput(opts.output, chunk)
	}
	_, err = stdout.Write(chunk)
	return cannot("write", "stdout", err)
}

// cannot words a failed file operation as the reference does. It keeps a nil error nil.
func cannot(verb, name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot %s %s: %s", verb, name, sys.Strerror(err))
}

// A loader reads the inputs.
type loader struct {
	stdin   io.Reader
	sources sources // nil unless they are wanted
}

func (in loader) loadAll(inputs []string) (*code.Proto, error) {
	functions := make([]*code.Proto, len(inputs))
	for i, input := range inputs {
		var err error
		if functions[i], err = in.loadInput(input); err != nil {
			return nil, err
		}
	}
	if len(functions) == 1 {
		return functions[0], nil
	}
	return combine(functions)
}

func (in loader) loadInput(name string) (*code.Proto, error) {
	if name == standardIO {
		return in.load(in.stdin, 0, "=stdin")
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, cannot("open", name, err)
	}
	defer file.Close()
	size := 0
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		size = int(info.Size())
	}
	return in.load(file, size, "@"+name)
}

func (in loader) load(r io.Reader, expectedSize int, chunkName string) (*code.Proto, error) {
	var contents strings.Builder
	contents.Grow(expectedSize)
	if _, err := io.Copy(&contents, r); err != nil {
		return nil, cannot("read", chunkName[1:], err)
	}
	chunk := source.DecodeString(contents.String())
	if undump.IsBinary(chunk) {
		return undump.Load(chunk, chunkName)
	}
	main, err := parse.Compile(chunk, chunkName, callDepth)
	if err == nil && in.sources != nil {
		in.sources[chunkName] = newSourceText(chunk, main)
	}
	return main, err
}

// combine returns a main function that calls each of functions in turn. It
// compiles one that calls as many empty functions, and swaps those out.
func combine(functions []*code.Proto) (*code.Proto, error) {
	const chunkName = "=(luac)"
	main, err := parse.Compile(strings.Repeat("(function()end)();\n", len(functions)), chunkName, callDepth)
	if err != nil {
		return nil, err
	}
	for i, function := range functions {
		main.Children[i] = sharingEnvironment(function)
	}
	// A dump of an inner function may want upvalues that this parent does not have.
	if err := undump.Verify(main, chunkName); err != nil {
		return nil, fmt.Errorf("cannot combine the inputs: %w", err)
	}
	return main, nil
}

// sharingEnvironment returns p with its first upvalue, _ENV, taken from its parent's.
func sharingEnvironment(p *code.Proto) *code.Proto {
	child := *p
	if child.Upvalues = slices.Clone(p.Upvalues); len(child.Upvalues) > 0 {
		child.Upvalues[0].InStack = false
	}
	return &child
}
