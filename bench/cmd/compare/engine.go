package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// An engine is a command, with its options, that programs are handed to.
type engine struct {
	name string
	argv []string
}

// A job is one program with its arguments.
type job struct {
	name         string
	dir          string
	args         []string
	env          []string
	selfChecking bool // it prints timings, and fails if its result is wrong
}

// A sample is the outcome of one run.
type sample struct {
	cpu    time.Duration // user and system
	peak   int64         // resident bytes; 0 where the system does not tell
	output string
}

func findEngine(command string) (engine, error) {
	argv := strings.Fields(command)
	if len(argv) == 0 {
		return engine{}, errors.New("empty command")
	}
	path, err := exec.LookPath(argv[0])
	if err != nil {
		return engine{}, err
	}
	argv[0], err = filepath.Abs(path)
	return engine{command, argv}, err
}

// findEngines needs ours and the baseline, and does without other missing peers.
func findEngines(lua string, peers []string) (engines []engine, err error) {
	for i, command := range append([]string{lua}, peers...) {
		found, err := findEngine(command)
		switch {
		case err == nil:
			engines = append(engines, found)
		case i <= baseline:
			return nil, err
		default:
			fmt.Fprintln(os.Stderr, "compare: leaving out a peer:", err)
		}
	}
	return engines, nil
}

func (e engine) command(j job) *exec.Cmd {
	cmd := exec.Command(e.argv[0], slices.Concat(e.argv[1:], j.args)...)
	cmd.Dir = j.dir
	inherited := slices.DeleteFunc(cmd.Environ(), func(v string) bool { return strings.HasPrefix(v, "LUA_") })
	cmd.Env = append(inherited, j.env...)
	return cmd
}

// sample runs a job once. Output goes to a file, so that nothing else has to
// run at the same time.
func (s *session) sample(e engine, j job) (sample, error) {
	file, err := os.Create(filepath.Join(s.scratch, "output"))
	if err != nil {
		return sample{}, err
	}
	defer file.Close()
	cmd := e.command(j)
	cmd.Stdout, cmd.Stderr = file, file
	result, runErr := measure(cmd)
	output, err := os.ReadFile(file.Name())
	if runErr != nil {
		return sample{}, fmt.Errorf("%w: %.300s", runErr, output)
	}
	result.output = string(output)
	return result, err
}

// A series is one engine's samples of a job, one for each round. It is nil if
// the engine cannot run the job.
type series []sample

// race runs a job on each engine, round by round. A peer other than the
// baseline drops out if it fails or prints something else.
func (s *session) race(j job, engines []engine, rounds int) ([]series, error) {
	results := make([]series, len(engines))
	for round := range rounds {
		for turn := range engines {
			i := (baseline + round + turn) % len(engines) // the baseline sets the expected output
			if len(results[i]) < round {
				continue
			}
			result, err := s.sample(engines[i], j)
			if err == nil && !j.selfChecking && results[baseline] != nil {
				err = sameOutput(result, results[baseline][0])
			}
			switch {
			case err == nil:
				results[i] = append(results[i], result)
			case i <= baseline:
				return nil, fmt.Errorf("%s under %s: %w", j.name, engines[i].name, err)
			default:
				results[i] = nil
			}
		}
	}
	return results, nil
}

func sameOutput(got, want sample) error {
	if got.output != want.output {
		return fmt.Errorf("printed %.200q, but the baseline printed %.200q", got.output, want.output)
	}
	return nil
}
