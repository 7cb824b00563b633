package stdlib

import (
	"io"
	"os"
	"strings"

	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// The punctuation of a path.
const (
	pathSeparator = ";"
	pathNameMark  = "?"
	packageConfig = sys.DirSeparator + "\n" + pathSeparator + "\n" + pathNameMark + "\n!\n-\n"
)

// LookupVariable returns one of Lua's environment variables, and the name that it
// was found under: the one for this version of the language comes first.
func LookupVariable(base string) (name, value string, ok bool) {
	for _, name := range []string{base + "_5_4", base} {
		if value, ok := sys.Getenv(name); ok {
			return name, value, true
		}
	}
	return "", "", false
}

func initialPath(L *vm.State, variable, standard string) string {
	path := standard
	if _, custom, ok := LookupVariable(variable); ok && L.RawField(L.Registry(), NoEnvKey).IsFalsy() {
		path = spliceStandardPath(custom, standard)
	}
	return sys.ExpandExecutableDir(path)
}

// spliceStandardPath puts the standard path in place of the first ";;".
func spliceStandardPath(custom, standard string) string {
	before, after, found := strings.Cut(custom, pathSeparator+pathSeparator)
	if !found {
		return custom
	}
	if before != "" {
		before += pathSeparator
	}
	if after != "" {
		after = pathSeparator + after
	}
	return before + standard + after
}

func packageSearchPath(L *vm.State) int {
	// Of several bad arguments, the reference complains about the last.
	slash := vm.CString(L.OptString(4, sys.DirSeparator))
	dot := vm.CString(L.OptString(3, "."))
	path := vm.CString(L.CheckString(2))
	if _, found := pushFoundFile(L, vm.CString(L.CheckString(1)), path, dot, slash); found {
		return 1
	}
	L.PushNil()
	L.Insert(-2)
	return 2
}

// pushFoundFile pushes and returns the first readable file that path gives for
// name, with slash for each dot in it. Failing that it pushes the list of files
// tried. Substitution can multiply sizes, so all of it happens in Lua's heap.
func pushFoundFile(L *vm.State, name, path, dot, slash string) (file string, found bool) {
	if dot != "" {
		name = pushSubstituted(L, "", name, dot, slash, "")
	}
	candidates := pushSubstituted(L, "", path, pathNameMark, name, "")
	for file := range strings.SplitSeq(candidates, pathSeparator) {
		if canOpenForReading(HostOf(L), file) {
			L.PushString(file)
			return L.Get(-1).Text(), true
		}
		L.Poll()
	}
	pushSubstituted(L, "no file '", candidates, pathSeparator, "'\n\tno file '", "'")
	return "", false
}

// pushSubstituted pushes and returns text with each mark replaced, between a prefix and a suffix.
func pushSubstituted(L *vm.State, prefix, text, mark, replacement, suffix string) string {
	result, glue := L.NewBuffer(), prefix
	for piece := range strings.SplitSeq(text, mark) {
		result.AddString(glue)
		result.AddString(piece)
		glue = replacement
	}
	result.AddString(suffix)
	result.Push()
	return L.Get(-1).Text()
}

func canOpenForReading(host *Host, name string) bool {
	const longestName = 1 << 17 // beyond every system's limit, and not worth copying
	if len(name) > longestName {
		return false
	}
	var file io.Closer
	var err error
	if host.OpenSource != nil {
		file, err = host.OpenSource(strings.Clone(name))
	} else {
		file, err = sys.Open(name, os.O_RDONLY)
	}
	if err == nil {
		file.Close()
	}
	return err == nil
}
