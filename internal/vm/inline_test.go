//go:build amd64 && !race

package vm

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A helper takes pc and returns the next pc and base, so nothing lives across its call.
var helperDeclaration = regexp.MustCompile(`(?m)^func \(L \*State\) (\w+)\(pc \*instr.*\) \(\*instr, heap\.Addr\) {`)

func helperNames(t *testing.T) map[string]bool {
	names := map[string]bool{}
	files, _ := filepath.Glob("*.go")
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range helperDeclaration.FindAllSubmatch(source, -1) {
			names["vm.(*State)."+string(match[1])] = true
		}
	}
	return names
}

func TestInterpreterCallsOnlyHelpers(t *testing.T) {
	if testing.CoverMode() != "" {
		t.Skip("this is about the ordinary build")
	}
	build := exec.Command("go", "build", "-gcflags=-m=2 -S", ".")
	build.Env = append(os.Environ(), "GOFLAGS=", "GOARCH=amd64")
	output, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, output)
	}
	if big := regexp.MustCompile(`function \(\*State\)\.interpret considered 'big'.*`).Find(output); big != nil {
		t.Errorf("%s", big)
	}
	listing := regexp.MustCompile(`\(\*State\)\.interpret STEXT.*\n(?:\t.*\n)+`).Find(output)
	calls := regexp.MustCompile(`\((\S+:\d+)\)\s+CALL\s+(\S+)`).FindAllSubmatch(listing, -1)
	if len(calls) == 0 {
		t.Fatal("found no listing of interpret")
	}
	helpers := helperNames(t)
	for _, call := range calls {
		callee := strings.TrimSuffix(filepath.Base(string(call[2])), "(SB)")
		neverOnTheWay := strings.HasPrefix(callee, "runtime.panic") || strings.HasPrefix(callee, "runtime.morestack")
		if !helpers[callee] && !neverOnTheWay {
			t.Errorf("%s: interpret calls %s", call[1], callee)
		}
	}
}
