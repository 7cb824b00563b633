package stdlib

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/vm"
)

// localeCategories are glibc's, in its order. Lua can name the first five.
var localeCategories = [...]string{
	"LC_CTYPE", "LC_NUMERIC", "LC_TIME", "LC_COLLATE", "LC_MONETARY", "LC_MESSAGES",
	"LC_PAPER", "LC_NAME", "LC_ADDRESS", "LC_TELEPHONE", "LC_MEASUREMENT", "LC_IDENTIFICATION",
}

// osLocale is the name of each category's locale, with "" for C. Only names
// need keeping: in the locales that are accepted, Lua behaves as it does in C.
type osLocale [len(localeCategories)]string

func (l *osLocale) setLocale(L *vm.State) int {
	request := vm.CString(L.OptString(1, ""))
	first, end := 0, len(l)
	if option := L.CheckOption(2, "all", "all", "ctype", "numeric", "time", "collate", "monetary"); option > 0 {
		first, end = option-1, option
	}
	ok := L.Arg(1).IsNil() || l.set(first, end, request)
	return stringOrNil(L, l.describe(first, end), ok)
}

// set changes all the categories from first up to end, or none.
func (l *osLocale) set(first, end int, request string) bool {
	changed := *l
	for i := first; i < end; i++ {
		switch name := requestedLocale(request, localeCategories[i], end-first > 1); name {
		case "C", "POSIX":
			changed[i] = ""
		case "C.UTF-8", "C.utf-8", "C.UTF8", "C.utf8":
			changed[i] = strings.Clone(name)
		default:
			return false
		}
	}
	*l = changed
	return true
}

// requestedLocale returns what a request means for a category. The empty one
// asks the environment, and one for all categories may be a list from describe.
func requestedLocale(request, category string, forAll bool) string {
	if request == "" {
		return cmp.Or(os.Getenv("LC_ALL"), os.Getenv(category), os.Getenv("LANG"), "C")
	}
	for item := range strings.SplitSeq(request, ";") {
		if name, found := strings.CutPrefix(item, category+"="); found && forAll {
			return name
		}
	}
	return request
}

// describe returns the locale of the categories from first up to end, or a list
// if they differ.
func (l *osLocale) describe(first, end int) string {
	if !slices.ContainsFunc(l[first:end], func(name string) bool { return name != l[first] }) {
		return cmp.Or(l[first], "C")
	}
	var items []string
	for i, name := range l {
		items = append(items, localeCategories[i]+"="+cmp.Or(name, "C"))
	}
	return strings.Join(items, ";")
}
