package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
)

const sourceSize = 7 << 20

// compiler times luac -p on one large source file.
func (s *session) compiler() error {
	j := job{name: "luac -p", dir: s.scratch, args: []string{"-p", "large.lua"}}
	if !s.filter.MatchString(j.name) {
		return nil
	}
	engines, err := findEngines(s.luac, []string{s.peerLuac})
	if err != nil {
		return err
	}
	source, err := largeSource(s.benchDir)
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(j.dir, j.args[1]), source, 0o644); err != nil {
		return err
	}
	s.compare("Compiling 7 MB of source", engines, []job{j})
	return nil
}

// largeSource bundles the programs in dir, over and over, as a packer of Lua
// modules would.
func largeSource(dir string) ([]byte, error) {
	programs, err := readPrograms(dir)
	if err != nil {
		return nil, err
	}
	var source bytes.Buffer
	for i := 0; source.Len() < sourceSize; i++ {
		fmt.Fprintf(&source, "package.preload.module%d = function(...)\n%send\n", i, programs[i%len(programs)])
	}
	return source.Bytes(), nil
}

func readPrograms(dir string) (programs [][]byte, err error) {
	paths, _ := filepath.Glob(filepath.Join(dir, "*.lua"))
	if len(paths) == 0 {
		return nil, fmt.Errorf("no Lua files in %s", dir)
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		programs = append(programs, text)
	}
	return programs, nil
}
