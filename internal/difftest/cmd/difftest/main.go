// Difftest runs seeded random Lua programs under two commands and reports where
// they differ. A round is one process for each kind of case; equal seeds give
// equal rounds.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/perigee-lua/perigee/internal/difftest"
)

var (
	commandA    = flag.String("a", "bin/lua", "the `command` to test, as \"NAME=value ... program option ...\"")
	commandB    = flag.String("b", "lua5.4", "the `command` taken to be right")
	seed        = flag.Uint64("seed", 1, "the first round's `number`")
	rounds      = flag.Uint64("rounds", 20, "how many rounds to run")
	duration    = flag.Duration("time", 0, "run for this long instead of a number of rounds")
	kindPattern = flag.String("kinds", "", "run only the kinds of case that match this `regexp`")
	saveDir     = flag.String("save", filepath.Join(os.TempDir(), "difftest"), "the `folder` for failing cases")
	maxFailures = flag.Int("failures", 10, "stop after this many")
	limit       = flag.Duration("limit", time.Minute, "the time allowed to one process")
	show        = flag.Bool("show", false, "print the first case of each kind, and run nothing")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "difftest:", err)
		os.Exit(1)
	}
}

func run() error {
	kinds, err := selectKinds()
	if err != nil {
		return err
	}
	if *show {
		return showCases(kinds)
	}
	a, errA := difftest.ParseCommand(*commandA)
	b, errB := difftest.ParseCommand(*commandB)
	if err := errors.Join(errA, errB); err != nil {
		return err
	}
	conservative := a.Predates548() || b.Predates548()
	if conservative {
		fmt.Println("One command is older than Lua 5.4.8: avoiding what changed after 5.4.4.")
	}
	generator, err := difftest.NewGenerator(conservative)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "difftest")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	return compare(&difftest.Tester{A: a, B: b, Dir: dir, SaveDir: *saveDir, Limit: *limit}, generator, kinds)
}

func selectKinds() ([]difftest.Kind, error) {
	pattern, err := regexp.Compile(*kindPattern)
	if err != nil {
		return nil, err
	}
	kinds := slices.DeleteFunc(slices.Clone(difftest.Kinds), func(k difftest.Kind) bool { return !pattern.MatchString(k.Name) })
	if len(kinds) == 0 {
		return nil, fmt.Errorf("no kind of case matches %q", *kindPattern)
	}
	return kinds, nil
}

func showCases(kinds []difftest.Kind) error {
	generator, err := difftest.NewGenerator(false)
	if err != nil {
		return err
	}
	for _, kind := range kinds {
		c := generator.Batch(kind, *seed)[0]
		fmt.Printf("-- %s\n%s\n\n", c.Name(), c.Source)
	}
	return nil
}

func compare(tester *difftest.Tester, generator *difftest.Generator, kinds []difftest.Kind) error {
	start, agreed, failures := time.Now(), 0, 0
	done := uint64(0)
	for ; !finished(done, start) && failures < *maxFailures; done++ {
		for _, kind := range kinds {
			cases := generator.Batch(kind, *seed+done)
			failure, err := tester.Check(cases)
			if err != nil {
				return err
			}
			if failure == nil {
				agreed += len(cases)
				continue
			}
			fmt.Printf("--- round %d: %s\n%.3000s\n%s\n", *seed+done, failure.Path, failure.Source, failure.Difference)
			if failures++; failures == *maxFailures {
				break
			}
		}
	}
	fmt.Printf("%d rounds from seed %d: %d cases agreed, %d batches differed\n", done, *seed, agreed, failures)
	if failures > 0 {
		return fmt.Errorf("%s and %s differ", tester.A, tester.B)
	}
	return nil
}

func finished(done uint64, start time.Time) bool {
	if *duration > 0 {
		return time.Since(start) >= *duration
	}
	return done >= *rounds
}
