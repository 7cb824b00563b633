package difftest

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A Command is an interpreter with its options and environment.
type Command struct {
	line string
	env  []string
	argv []string
}

// ParseCommand reads "NAME=value ... program option ...", split at spaces.
func ParseCommand(line string) (Command, error) {
	words := strings.Fields(line)
	program := slices.IndexFunc(words, func(word string) bool { return !strings.Contains(word, "=") })
	if program < 0 {
		return Command{}, fmt.Errorf("no program in %q", line)
	}
	path, err := exec.LookPath(words[program])
	if err != nil {
		return Command{}, err
	}
	words[program], err = filepath.Abs(path)
	return Command{line, words[:program], words[program:]}, err
}

func (c Command) String() string { return c.line }

// Predates548 reports whether the command's banner names an earlier 5.4 release.
func (c Command) Predates548() bool {
	var release int
	_, err := fmt.Sscanf(c.run("", "-v", time.Minute).stdout, "Lua 5.4.%d", &release)
	return err == nil && release < 8
}

// An outcome is all that is compared of a run.
type outcome struct {
	stdout, stderr, status string
}

const timedOut = "timed out"

func (c Command) run(dir, argument string, limit time.Duration) outcome {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, c.argv[0], append(slices.Clone(c.argv[1:]), argument)...)
	cmd.Dir = dir
	inherited := slices.DeleteFunc(cmd.Environ(), func(v string) bool { return strings.HasPrefix(v, "LUA_") })
	cmd.Env = append(inherited, c.env...)
	stdout, stderr := cappedBuffer{stop: cancel}, cappedBuffer{stop: cancel}
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	status := "exit status 0"
	if err := cmd.Run(); ctx.Err() != nil {
		status = timedOut
	} else if err != nil {
		status = err.Error()
	}
	return outcome{stdout.text.String(), strings.ReplaceAll(stderr.text.String(), c.argv[0]+":", "lua:"), status}
}

// A cappedBuffer stops a process that prints without end.
type cappedBuffer struct {
	text strings.Builder
	stop func()
}

const maxOutput = 256 << 20

func (b *cappedBuffer) Write(p []byte) (int, error) {
	if b.text.Len() > maxOutput {
		b.stop()
		return 0, errors.New("too much output")
	}
	return b.text.Write(p)
}

// difference describes the first way in which two outcomes differ.
func difference(a, b outcome) string {
	var report strings.Builder
	for _, stream := range []struct{ name, a, b string }{
		{"stdout", a.stdout, b.stdout}, {"stderr", a.stderr, b.stderr}, {"status", a.status, b.status},
	} {
		if stream.a != stream.b {
			at := commonPrefix(stream.a, stream.b)
			start := max(strings.LastIndexByte(stream.a[:at], '\n')+1, at-120)
			fmt.Fprintf(&report, "%s a: %s\n%[1]s b: %[3]s\n", stream.name, excerpt(stream.a[start:]), excerpt(stream.b[start:]))
		}
	}
	return report.String()
}

func commonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func excerpt(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return strings.ToValidUTF8(line[:min(len(line), 240)], "?")
}
