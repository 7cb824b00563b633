package difftest

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// A Tester compares command A with command B, which it takes to be right.
type Tester struct {
	A, B    Command
	Dir     string        // for scripts while they run
	SaveDir string        // for failing cases; made when there is one
	Limit   time.Duration // for one process
}

// A Failure is a saved script on which the commands differ.
type Failure struct {
	Path       string
	Source     string // of the reduced case; empty if only a whole batch shows it
	Difference string
}

// reductionTime bounds the effort spent on making one case smaller.
const reductionTime = 30 * time.Second

// Check runs a batch, and returns its first failure or nil.
func (t *Tester) Check(cases []Case) (*Failure, error) {
	a, b, err := t.run(cases)
	if err != nil {
		return nil, err
	}
	if b.status == timedOut {
		return t.save(cases, "command b "+timedOut+"\n")
	}
	if a == b {
		return nil, nil
	}
	index := strings.Count("\n"+a.stdout[:commonPrefix(a.stdout, b.stdout)], "\n#case ") - 1
	culprit := cases[min(max(index, 0), len(cases)-1)]
	found := t.differenceOn(culprit)
	if found == "" {
		return t.save(cases, difference(a, b))
	}
	deadline := time.Now().Add(reductionTime)
	culprit.Source = reduce(culprit.Source, func(source string) bool {
		if time.Now().After(deadline) {
			return false
		}
		d := t.differenceOn(Case{culprit.Kind, culprit.Seed, source})
		if d != "" {
			found = d
		}
		return d != ""
	})
	return t.save([]Case{culprit}, found)
}

// differenceOn is empty if the commands agree on a case, or if it is not a fair
// one: cutting lines out can break the promises that the rules keep.
func (t *Tester) differenceOn(c Case) string {
	a, b, err := t.run([]Case{c})
	if err != nil || a == b || b.status == timedOut || t.B.run(t.Dir, scriptName, t.Limit) != b {
		return ""
	}
	return difference(a, b)
}

const scriptName = "cases.lua"

func (t *Tester) run(cases []Case) (a, b outcome, err error) {
	if err := writeScript(t.Dir, scriptName, cases); err != nil {
		return a, b, err
	}
	return t.A.run(t.Dir, scriptName, t.Limit), t.B.run(t.Dir, scriptName, t.Limit), nil
}

func (t *Tester) save(cases []Case, difference string) (*Failure, error) {
	name, source := cases[0].Name()+".lua", cases[0].Source
	if len(cases) > 1 {
		name, source = "batch-"+name, ""
	}
	return &Failure{filepath.Join(t.SaveDir, name), source, difference}, writeScript(t.SaveDir, name, cases)
}

func writeScript(dir, name string, cases []Case) error {
	return errors.Join(
		os.MkdirAll(dir, 0o755),
		os.WriteFile(filepath.Join(dir, "prelude.lua"), prelude, 0o644),
		os.WriteFile(filepath.Join(dir, name), script(cases), 0o644),
	)
}
