// Package history keeps the REPL's statements in a file that several processes share.
//
// Invariants:
//
//  1. An entry is appended by one write, and the file is not held open, so nothing
//     is left to do when the process ends.
//  2. The file is only ever shortened by renaming a complete new one over it, and
//     only under a lock that those who append take too.
//  3. Whatever the file holds, reading it gives the entries that are intact.
package history

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Limit is how many entries are recalled.
const Limit = 1000

const (
	// The file is cut back to Limit and keptBytes when it reaches twice either.
	keptBytes     = 1 << 20
	maxEntryBytes = keptBytes / 4

	privateFile   = 0o600
	privateFolder = 0o700
)

// DefaultPath follows the XDG Base Directory Specification, which ignores relative paths.
func DefaultPath() (path string, ok bool) {
	state := os.Getenv("XDG_STATE_HOME")
	switch {
	case filepath.IsAbs(state):
	case runtime.GOOS == "windows":
		state = os.Getenv("LocalAppData")
	default:
		state = filepath.Join(os.Getenv("HOME"), ".local", "state")
	}
	return filepath.Join(state, "perigee", "history"), filepath.IsAbs(state)
}

// A File is a history on disk. It is created by the first Add.
type File struct {
	path   string
	newest string
}

// At returns the history at a path.
func At(path string) *File {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return &File{path: path}
}

// Load returns the newest entries, oldest first.
func (f *File) Load() []string {
	if f.isSpecial() {
		return nil
	}
	contents, _ := f.read()
	if isNewer(contents) {
		return nil
	}
	entries := newest(decode(contents))
	if len(entries) > 0 {
		f.newest = entries[len(entries)-1]
	}
	return entries
}

// isSpecial reports whether the path is a device or a pipe. A link to /dev/null turns the history off.
func (f *File) isSpecial() bool {
	info, err := os.Stat(f.path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// read leaves out the middle of a file that is larger than this package makes it.
func (f *File) read() (string, error) {
	file, err := os.Open(f.path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	const part = 3 * keptBytes
	var contents strings.Builder
	if _, err := io.CopyN(&contents, file, part); err == io.EOF {
		return contents.String(), nil
	} else if err != nil {
		return "", err
	}
	if _, err = file.Seek(-part, io.SeekEnd); err == nil {
		contents.WriteString("\n")
		_, err = io.Copy(&contents, file)
	}
	return contents.String(), err
}

// newest returns the end of entries that is within the limits.
func newest(entries []string) []string {
	size := 0
	for i, entry := range slices.Backward(entries) {
		if size += len(encode(entry)); size > keptBytes || len(entries)-i > Limit {
			return entries[i+1:]
		}
	}
	return entries
}

// Add saves an entry, unless it repeats the last one or is too large.
func (f *File) Add(entry string) error {
	line := encode(entry)
	if entry == f.newest || len(line) > maxEntryBytes || !isText(entry) || f.isSpecial() {
		return nil
	}
	f.newest = entry
	if err := os.MkdirAll(filepath.Dir(f.path), privateFolder); err != nil {
		return err
	}
	unlock, locked := lock(f.path + ".lock")
	defer unlock()
	contents, err := f.read()
	switch {
	case err != nil && !errors.Is(err, os.ErrNotExist):
		return err
	case isNewer(contents):
		return errors.New(f.path + " is from a later release")
	case contents == "":
		line = header + line
	case locked && needsRewriting(contents):
		return f.replace(newest(append(decode(contents), entry)))
	case !strings.HasSuffix(contents, "\n"):
		line = "\n" + line
	}
	return f.append(line)
}

func needsRewriting(contents string) bool {
	return len(contents) >= 2*keptBytes || strings.Count(contents, "\n") > 2*Limit || !strings.HasPrefix(contents, header)
}

func (f *File) append(text string) error {
	file, err := os.OpenFile(f.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, privateFile)
	if err != nil {
		return err
	}
	_ = file.Chmod(privateFile) // not every file system has modes
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}

func (f *File) replace(entries []string) error {
	file, err := os.CreateTemp(filepath.Dir(f.path), "history-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	var text strings.Builder
	for _, entry := range entries {
		text.WriteString(encode(entry))
	}
	_, err = file.WriteString(header + text.String())
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), f.path)
}
