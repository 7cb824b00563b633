// Ship makes what is installed beside the commands, and the release archives. The
// Makefile runs it from the top of the repository.
//
//	ship share FOLDER               man pages and shell completions
//	ship dist FOLDER OS/ARCH...     archives and their checksums
//
// The options come from each command's --help, so a new one needs nothing here.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// commandNames are the programs that are shipped.
var commandNames = []string{"lua", "luac"}

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "ship:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	switch {
	case len(args) == 2 && args[0] == "share":
		files, err := sharedFiles()
		if err != nil {
			return err
		}
		return writeFiles(args[1], files)
	case len(args) > 2 && args[0] == "dist":
		return dist(args[1], args[2:])
	}
	return errors.New("usage: ship share FOLDER | ship dist FOLDER OS/ARCH [OS/ARCH]")
}

// A file has a relative name with forward slashes.
type file struct {
	name     string
	mode     os.FileMode
	contents []byte
}

const dataMode, programMode = 0o644, 0o755

func writeFiles(folder string, files []file) error {
	for _, f := range files {
		path := filepath.Join(folder, f.name)
		if err := os.MkdirAll(filepath.Dir(path), programMode); err != nil {
			return err
		}
		if err := os.WriteFile(path, f.contents, f.mode); err != nil {
			return err
		}
	}
	return nil
}

// goTool runs the go command without cgo, for a platform or else for this machine.
func goTool(target platform, args ...string) (output string, err error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+target.os, "GOARCH="+target.arch)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%v: %w", cmd, err)
	}
	return string(out), nil
}
