package main

import (
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"time"
)

// Starts are so short that it takes many to see through the noise.
const startsPerRound = 60

// startUp times lua -e x=1 against a program that only sets up cobra, and
// is built with cgo if lua is.
func (s *session) startUp() error {
	j := job{name: "startup", args: []string{"-e", "x=1"}}
	if !s.filter.MatchString(j.name) {
		return nil
	}
	floor, err := s.buildEmptyCobra()
	if err != nil {
		return err
	}
	var starts []engine
	for _, e := range s.engines {
		starts = append(starts, engine{e.name + " -e x=1", slices.Concat(e.argv, j.args)})
	}
	starts = append(starts, floor)
	times, err := timeStarts(starts, s.rounds*startsPerRound)
	if err != nil {
		return err
	}
	note := fmt.Sprintf("Wall-clock time from spawning to exit; medians of %d interleaved runs.", s.rounds*startsPerRound)
	t := s.newTable("Start-up", note, "Command", "ms", "ms over "+floor.name)
	for i, e := range starts {
		t.row(e.name, figure(times[i], 2), figure(times[i]-times[len(times)-1], 2))
	}
	t.end()
	return nil
}

func (s *session) buildEmptyCobra() (engine, error) {
	path := filepath.Join(s.scratch, "emptycobra.exe")
	build := exec.Command("go", "build", "-trimpath", "-o", path, "./cmd/emptycobra")
	build.Dir = s.benchDir
	build.Env = append(os.Environ(), "CGO_ENABLED="+cgoSetting(s.engines[ours].argv[0]))
	if output, err := build.CombinedOutput(); err != nil {
		return engine{}, fmt.Errorf("%w: %s", err, output)
	}
	return engine{"empty cobra", []string{path}}, nil
}

// cgoSetting returns the CGO_ENABLED that a command was built with.
func cgoSetting(path string) string {
	info, err := buildinfo.ReadFile(path)
	if err == nil && slices.Contains(info.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "1"}) {
		return "1"
	}
	return "0"
}

// timeStarts returns each engine's median milliseconds.
func timeStarts(engines []engine, runs int) ([]float64, error) {
	times := make([][]float64, len(engines))
	for range runs {
		for i, e := range engines {
			cmd := e.command(job{})
			start := time.Now()
			if err := cmd.Run(); err != nil {
				return nil, fmt.Errorf("%s: %w", e.name, err)
			}
			times[i] = append(times[i], time.Since(start).Seconds()*1000)
		}
	}
	medians := make([]float64, len(engines))
	for i := range times {
		medians[i] = median(times[i])
	}
	return medians, nil
}
