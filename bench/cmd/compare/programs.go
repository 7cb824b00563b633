package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Inner iterations for about a second or less under lua5.4. CD, Havlak,
// Mandelbrot and NBody can verify a few fixed sizes only; Havlak's smallest
// takes several seconds.
var awfyPrograms = []struct {
	name       string
	iterations int
}{
	{"Bounce", 800}, {"CD", 100}, {"DeltaBlue", 8000}, {"Havlak", 1}, {"Json", 60},
	{"List", 1000}, {"Mandelbrot", 750}, {"NBody", 250000}, {"Permute", 600}, {"Queens", 900},
	{"Richards", 15}, {"Sieve", 2000}, {"Storage", 300}, {"Towers", 400},
}

func (s *session) areWeFastYet() error {
	if s.awfyDir == "" {
		return nil
	}
	dir, err := findHarness(s.awfyDir)
	if err != nil {
		return err
	}
	var jobs []job
	for _, p := range awfyPrograms {
		if s.filter.MatchString(p.name) {
			jobs = append(jobs, job{
				name:         p.name,
				dir:          dir,
				args:         []string{"harness.lua", p.name, "1", strconv.Itoa(p.iterations)},
				env:          []string{"LUA_PATH=./?.lua"}, // or the harness loads LuaSocket where it can
				selfChecking: true,
			})
		}
	}
	s.compare("Are We Fast Yet", s.engines, jobs)
	return nil
}

func findHarness(root string) (string, error) {
	for _, dir := range []string{root, filepath.Join(root, "benchmarks", "Lua")} {
		if _, err := os.Stat(filepath.Join(dir, "harness.lua")); err == nil {
			return dir, nil
		}
	}
	return "", fmt.Errorf("no harness.lua in %s", root)
}

func (s *session) benchPrograms() error {
	jobs, err := s.jobsIn(s.benchDir, sizeArg(s.size))
	s.compare("Programs in bench/", s.engines, jobs)
	return err
}

// cModules leaves out the other peers, which have modules of their own.
func (s *session) cModules() error {
	pair := s.engines[:baseline+1]
	for _, e := range pair {
		if e.command(job{args: []string{"-l", "lpeg", "-l", "cjson", "-e", ""}}).Run() != nil {
			fmt.Fprintf(os.Stderr, "compare: leaving out the C modules: %s cannot load lpeg and cjson\n", e.name)
			return nil
		}
	}
	jobs, err := s.jobsIn(filepath.Join(s.benchDir, "cmodules"), sizeArg(s.size))
	s.compare("C modules", pair, jobs)
	return err
}

func (s *session) extraPrograms() error {
	if s.extraDir == "" {
		return nil
	}
	jobs, err := s.jobsIn(s.extraDir)
	s.compare("Further programs", s.engines, jobs)
	return err
}

func (s *session) memoryJobs() ([]job, error) {
	return s.jobsIn(filepath.Join(s.benchDir, "memory"), sizeArg(s.size))
}

func (s *session) memory() error {
	jobs, err := s.memoryJobs()
	s.compare("Peak memory", s.engines, jobs)
	return err
}

// scaling runs each size once only, as the large one takes long.
func (s *session) scaling() error {
	jobs, err := s.memoryJobs()
	if len(jobs) == 0 {
		return err
	}
	pair := s.engines[:baseline+1]
	t := s.newTable("Ten times the size", "How many times CPU time and peak memory grow; single runs.", "Program",
		pair[ours].name+" time", pair[baseline].name+" time", pair[ours].name+" memory", pair[baseline].name+" memory")
	defer t.end()
	for _, j := range jobs {
		if row, err := s.growth(j, pair); err != nil {
			s.fail(t, j, err)
		} else {
			t.row(row...)
		}
	}
	return nil
}

func (s *session) growth(j job, engines []engine) ([]string, error) {
	small, err := s.race(j, engines, 1)
	if err != nil {
		return nil, err
	}
	j.args = []string{j.args[0], sizeArg(10 * s.size)}
	large, err := s.race(j, engines, 1)
	if err != nil {
		return nil, err
	}
	row := []string{j.name}
	for _, of := range []metric{seconds, megabytes} {
		for i := range engines {
			row = append(row, figure(large[i].ratio(small[i], of), 1))
		}
	}
	return row, nil
}

func sizeArg(factor float64) string { return strconv.FormatFloat(factor, 'g', -1, 64) }

// jobsIn makes a job of each selected Lua file in dir.
func (s *session) jobsIn(dir string, args ...string) (jobs []job, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if name, isLua := strings.CutSuffix(entry.Name(), ".lua"); isLua && s.filter.MatchString(name) {
			jobs = append(jobs, job{name: name, dir: dir, args: append([]string{entry.Name()}, args...)})
		}
	}
	return jobs, err
}
