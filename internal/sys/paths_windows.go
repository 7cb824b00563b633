package sys

import (
	"os"
	"path/filepath"
	"strings"
)

// DirSeparator separates the directories in a path.
const DirSeparator = `\`

// DefaultPath returns the initial package.path, before ExpandExecutableDir.
func DefaultPath() string {
	return templates(`!\lua`) + templates(`!`) + templates(`!\..\share\lua\5.4`) + `.\?.lua;.\?\init.lua`
}

// DefaultCPath returns the initial package.cpath, before ExpandExecutableDir.
func DefaultCPath() string { return `!\?.dll;!\..\lib\lua\5.4\?.dll;!\loadall.dll;.\?.dll` }

// ExpandExecutableDir replaces each "!" in path by the executable's directory.
func ExpandExecutableDir(path string) string {
	executable, err := os.Executable()
	if err != nil {
		return path
	}
	return strings.ReplaceAll(path, "!", filepath.Dir(executable))
}

func templates(dir string) string { return dir + `\?.lua;` + dir + `\?\init.lua;` }
