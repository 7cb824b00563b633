package history

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fileWith(t *testing.T, contents string) (path string) {
	path = filepath.Join(t.TempDir(), "history")
	must(t, os.WriteFile(path, []byte(contents), 0o644))
	return path
}

func contentsOf(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func expectEntries(t *testing.T, path string, want ...string) {
	t.Helper()
	if got := At(path).Load(); !slices.Equal(got, want) {
		t.Errorf("got %.200q, want %.200q", got, want)
	}
}

func expectMode(t *testing.T, path string, want os.FileMode) {
	t.Helper()
	info, err := os.Stat(path)
	must(t, err)
	if runtime.GOOS != "windows" && info.Mode().Perm() != want {
		t.Errorf("%s has mode %v, want %v", path, info.Mode().Perm(), want)
	}
}

func TestFormat(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "history")
	const long = "do\n\tprint \"é\\n\"\nend"
	f := At(path)
	for _, entry := range []string{"1", "1", long, strings.Repeat("x", maxEntryBytes)} {
		must(t, f.Add(entry))
	}
	want := "# perigee history 1\n" + `"1"` + "\n" + `"do\n\tprint \"é\\n\"\nend"` + "\n"
	if got := contentsOf(t, path); got != want {
		t.Errorf("got %.200q, want %q", got, want)
	}
	expectEntries(t, path, "1", long)
	expectMode(t, path, 0o600)
	expectMode(t, filepath.Dir(path), 0o700)
}

func TestDamageLosesOnlyTheDamagedLines(t *testing.T) {
	for _, start := range []string{header, "", "# perigee hist\x00\n"} {
		path := fileWith(t, start+"\"a\"\r\n\x00\x00\n\n\"\xff\"\n\"\\x1b[2J\"\n'c'\n\"b\"\n\"cut sho")
		must(t, At(path).Add("c"))
		expectEntries(t, path, "a", "b", "c")
		expectMode(t, path, 0o600)
		if !strings.HasPrefix(contentsOf(t, path), header) {
			t.Errorf("no header after %q", start)
		}
	}
}

func TestLaterFormatIsLeftAlone(t *testing.T) {
	const contents = "# perigee history 2\n\"a\"\n"
	path := fileWith(t, contents)
	expectEntries(t, path)
	if At(path).Add("b") == nil || contentsOf(t, path) != contents {
		t.Error("the file was written")
	}
}

func TestSizeIsBounded(t *testing.T) {
	path := fileWith(t, header+strings.Repeat(encode(strings.Repeat("x", 1<<16)), 120)+encode("old"))
	must(t, At(path).Add("new"))
	entries := At(path).Load()
	if size := len(contentsOf(t, path)); size > keptBytes+len(header) || !slices.Equal(entries[len(entries)-2:], []string{"old", "new"}) {
		t.Errorf("%d bytes in %d entries", size, len(entries))
	}
}

func TestWritersLoseNothingWhileTheFileIsCutBack(t *testing.T) {
	const writers, each = 4, 25
	path := fileWith(t, header+strings.Repeat(encode("old"), 2*Limit-each))
	var group sync.WaitGroup
	for w := range writers {
		group.Go(func() {
			for i := range each {
				if err := At(path).Add(fmt.Sprint(w, i)); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
	added := slices.DeleteFunc(At(path).Load(), func(entry string) bool { return entry == "old" })
	if lines := strings.Count(contentsOf(t, path), "\n"); len(added) != writers*each || lines > Limit+writers*each {
		t.Errorf("%d new entries in %d lines", len(added), lines)
	}
}

func TestDefaultPath(t *testing.T) {
	home, state := t.TempDir(), t.TempDir()
	fallback := filepath.Join(home, ".local", "state")
	t.Setenv("HOME", home)
	t.Setenv("LocalAppData", fallback)
	for value, want := range map[string]string{state: state, "": fallback, "relative": fallback} {
		t.Setenv("XDG_STATE_HOME", value)
		if got, ok := DefaultPath(); !ok || got != filepath.Join(want, "perigee", "history") {
			t.Errorf("%q gave %q", value, got)
		}
	}
}
