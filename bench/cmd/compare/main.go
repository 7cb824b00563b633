// Compare runs Perigee beside other Lua implementations and prints, as Markdown,
// how their CPU time and peak memory relate. Run it from the module's root, or
// through "make bench".
//
// The first peer is the baseline. Every round runs each implementation once, in
// an order that rotates, and a figure is the median over the rounds of the ratio
// to the baseline within a round, so that drift in the machine's speed cancels.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
)

// A session is one run of the command.
type session struct {
	engines  []engine // ours, the baseline, then the other peers
	luac     string
	peerLuac string
	benchDir string
	awfyDir  string
	extraDir string
	filter   *regexp.Regexp
	rounds   int
	size     float64
	scratch  string
	out      io.Writer
	failures []error // programs that went wrong; the others are still measured
}

// Positions in session.engines, and in every slice parallel to it.
const (
	ours = iota
	baseline
)

type section struct {
	name string
	run  func(*session) error
}

var sections = []section{
	{"awfy", (*session).areWeFastYet},
	{"bench", (*session).benchPrograms},
	{"extra", (*session).extraPrograms},
	{"cmodules", (*session).cModules},
	{"memory", (*session).memory},
	{"scaling", (*session).scaling},
	{"luac", (*session).compiler},
	{"startup", (*session).startUp},
}

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

func run(args []string, out io.Writer) error {
	s := &session{out: out}
	chosen, err := s.configure(args)
	if err != nil {
		return err
	}
	if s.scratch, err = os.MkdirTemp("", "compare"); err != nil {
		return err
	}
	defer os.RemoveAll(s.scratch)
	for _, section := range chosen {
		if err := section.run(s); err != nil {
			s.failures = append(s.failures, fmt.Errorf("%s: %w", section.name, err))
		}
	}
	return errors.Join(s.failures...)
}

func (s *session) configure(args []string) ([]section, error) {
	flags := flag.NewFlagSet("compare", flag.ExitOnError)
	lua := flags.String("lua", "bin/lua", "the `command` to measure")
	peers := flags.String("peers", "lua5.4,luajit,luajit -joff", "comma-separated `commands` to compare with; the first is the baseline")
	names := flags.String("sections", strings.Join(sectionNames(), ","), "comma-separated `sections` to run")
	pattern := flags.String("run", "", "run only the programs whose names match this `regexp`, in any letter case")
	flags.StringVar(&s.luac, "luac", "bin/luac", "the compiler `command` to measure")
	flags.StringVar(&s.peerLuac, "peer-luac", "luac5.4", "the compiler `command` to compare with")
	flags.StringVar(&s.benchDir, "bench", "bench", "the project's benchmark `folder`")
	flags.StringVar(&s.awfyDir, "awfy", "", "an Are We Fast Yet checkout, or its Lua `folder`")
	flags.StringVar(&s.extraDir, "extra", "", "a `folder` of further programs, each run there as lua NAME.lua")
	flags.IntVar(&s.rounds, "n", 5, "`rounds` for each program")
	flags.Float64Var(&s.size, "size", 1, "size `factor` for the project's own programs")
	flags.Parse(args) // exits on an error
	if flags.NArg() > 0 || s.rounds < 1 || s.size <= 0 {
		return nil, errors.New("bad arguments; see -help")
	}
	var err error
	if s.filter, err = regexp.Compile("(?i)" + *pattern); err != nil {
		return nil, err
	}
	if s.engines, err = findEngines(*lua, strings.Split(*peers, ",")); err != nil {
		return nil, err
	}
	return chooseSections(strings.Split(*names, ","))
}

func sectionNames() (names []string) {
	for _, section := range sections {
		names = append(names, section.name)
	}
	return names
}

func chooseSections(names []string) (chosen []section, err error) {
	for _, name := range names {
		i := slices.Index(sectionNames(), name)
		if i < 0 {
			return nil, fmt.Errorf("no section %q; there are %s", name, strings.Join(sectionNames(), ", "))
		}
		chosen = append(chosen, sections[i])
	}
	return chosen, nil
}
