// Package difftest runs random Lua programs under two commands and reports where
// their output, error text or exit status differ.
//
// The programs come from the grammar in rules/ and run on prelude.lua. Whatever
// is added there must keep two promises: every case ends, and nothing it prints
// depends on addresses, hash seeds, the clock or when the collector runs. The
// check is that the reference shows no difference from itself.
package difftest

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"

	"github.com/perigee-lua/perigee/internal/difftest/grammar"
)

//go:embed rules/*.txt
var ruleFiles embed.FS

//go:embed prelude.lua
var prelude []byte

// A Kind is a family of cases, named after the rule that makes them.
type Kind struct {
	Name     string
	perBatch int // cases that share a process
}

// Kinds lists every family.
var Kinds = []Kind{
	{"program", 100}, {"expressions", 40}, {"hot", 30}, {"hooks", 30}, {"tables", 60}, {"sorting", 20},
	{"strings", 30}, {"patterns", 40}, {"formats", 40}, {"maths", 20}, {"unicode", 10}, {"lists", 20},
	{"dates", 10}, {"syntax", 10}, {"exit", 1}, {"native", 60}, {"overflow", 2},
}

// A Case is one generated program.
type Case struct {
	Kind   Kind
	Seed   uint64
	Source string
}

// Name identifies a case in reports and file names.
func (c Case) Name() string { return fmt.Sprintf("%s-%d", c.Kind.Name, c.Seed) }

// A Generator makes cases from seeds.
type Generator struct {
	rules        grammar.Grammar
	conservative bool
}

// NewGenerator reads the rules. A conservative generator avoids what changed
// between Lua 5.4.4 and 5.4.8.
func NewGenerator(conservative bool) (*Generator, error) {
	paths, _ := fs.Glob(ruleFiles, "rules/*.txt")
	var text []byte
	for _, path := range paths {
		file, err := ruleFiles.ReadFile(path)
		if err != nil {
			return nil, err
		}
		text = append(text, file...)
	}
	rules, err := grammar.Parse(string(text))
	return &Generator{rules, conservative}, err
}

// Batch returns the cases of one kind that a round runs in one process.
func (g *Generator) Batch(kind Kind, round uint64) []Case {
	cases := make([]Case, kind.perBatch)
	for i := range cases {
		seed := round*uint64(kind.perBatch) + uint64(i)
		cases[i] = Case{kind, seed, g.rules.Expand(kind.Name, grammar.Options{Seed: seed, Conservative: g.conservative})}
	}
	return cases
}

// script returns a program that runs the cases. It needs prelude.lua beside it.
func script(cases []Case) []byte {
	var b strings.Builder
	b.WriteString(`local case = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "prelude.lua")` + "\n")
	for _, c := range cases {
		alone := c.Kind.perBatch == 1 // and so free to end the process
		fmt.Fprintf(&b, "case(%q, [====[\n%s\n]====], %t)\n", c.Name(), c.Source, alone)
	}
	return []byte(b.String())
}
