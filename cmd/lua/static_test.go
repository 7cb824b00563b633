//go:build !cgo

package main

import (
	"path/filepath"
	"testing"

	"github.com/perigee-lua/perigee/internal/sys"
)

func TestCModulesAreFoundButNotLoaded(t *testing.T) {
	const refusal = "this build of Perigee cannot load C modules; " +
		"for a lua that can, run 'make build' on Linux or macOS with a C compiler installed"
	file := filepath.Join(".", "native.so")
	paths, library := words{"LUA_PATH=?.lua", "LUA_CPATH=?.so"}, files{file: ""}
	refused := func(name string) outcome {
		return prints("false\terror loading module '" + name + "' from file '" + file + "':\n\t" + refusal + "\n")
	}
	runScenarios(t, []scenario{
		{name: "library", args: code("print(pcall(require, 'native'))"), env: paths, files: library, want: refused("native")},
		{name: "root", args: code("print(pcall(require, 'native.a.b'))"), env: paths, files: library, want: refused("native.a.b")},
		{name: "loadlib", args: code("print(package.loadlib('native.so', '*'))"), want: prints("nil\t" + refusal + "\tabsent\n")},
		{name: "config", args: code("io.write(package.config)"), want: prints(sys.DirSeparator + "\n;\n?\n!\n-\n")},
	})
}
