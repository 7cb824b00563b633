package repl

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/lex"
	"github.com/perigee-lua/perigee/internal/repl/syntax"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A completer finds the words that can finish a text. It only reads the state: it
// follows __index where that is a table, and neither runs code nor allocates.
type completer struct {
	state  *vm.State
	locals *locals
}

// complete is a [completion].
func (c completer) complete(text string) (words []string, typed string, ok bool) {
	site, ok := syntax.SiteAtEnd(text)
	if !ok {
		return nil, "", false
	}
	if site.Separator == "" {
		words = slices.Concat(lex.Keywords(), site.Names, slices.Collect(maps.Keys(c.locals.kinds)),
			c.fields(c.environment(), site))
	} else {
		words = c.fields(c.evaluate(site.Path), site)
	}
	words = slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, site.Typed) })
	slices.Sort(words)
	return slices.Compact(words), site.Typed, true
}

func (c completer) environment() vm.Value {
	if env, ok := c.locals.valueOf("_ENV"); ok {
		return env
	}
	return c.state.Globals()
}

// evaluate returns the value of a variable and its fields, or nil if only running code could tell.
func (c completer) evaluate(path []syntax.Token) vm.Value {
	if len(path) == 0 {
		return heap.Nil()
	}
	v := c.root(path[0])
	for _, key := range path[1:] {
		v = c.index(v, key)
	}
	return v
}

func (c completer) root(first syntax.Token) vm.Value {
	if v, ok := c.locals.valueOf(first.Text); ok {
		return v
	}
	switch {
	case first.Kind == syntax.String:
		return c.state.TypeString(heap.Nil()) // any string has the same methods
	case first.Text == "_ENV":
		return c.environment()
	}
	return c.index(c.environment(), first)
}

func (c completer) index(object vm.Value, key syntax.Token) vm.Value {
	for _, t := range c.searched(object) {
		if v := rawIndex(t, key); !v.IsNil() {
			return v
		}
	}
	return heap.Nil()
}

// rawIndex searches, since even reading an integer key can change what # finds.
func rawIndex(t *vm.Table, key syntax.Token) vm.Value {
	if key.Kind != syntax.Number {
		return t.Search(strings.Trim(key.Text, `"'`))
	}
	if n, err := strconv.ParseInt(key.Text, 10, 64); err == nil {
		for k, v := range t.All {
			if k.IsInt() && k.Int() == n {
				return v
			}
		}
	}
	return heap.Nil()
}

// searched returns the tables in which indexing object would look, in order.
func (c completer) searched(object vm.Value) (tables []*vm.Table) {
	const maxChain = 100 // it may be a loop
	for range maxChain {
		if object.IsTable() && !slices.Contains(tables, object.Table()) {
			tables = append(tables, object.Table())
		}
		meta := c.state.Metatable(object)
		if meta == nil {
			break
		}
		object = meta.Search("__index")
	}
	return tables
}

// fields returns the names in object that suit a site. Metamethods wait for an underscore.
func (c completer) fields(object vm.Value, site syntax.Site) (names []string) {
	for _, t := range c.searched(object) {
		for key, value := range t.All {
			if !key.IsString() || !strings.HasPrefix(key.Text(), site.Typed) || !lex.IsName(key.Text()) {
				continue
			}
			isHidden := site.Typed == "" && strings.HasPrefix(key.Text(), "__")
			if !isHidden && (site.Separator != ":" || c.isCallable(value)) {
				names = append(names, strings.Clone(key.Text()))
			}
		}
	}
	return names
}

func (c completer) isCallable(v vm.Value) bool {
	meta := c.state.Metatable(v)
	return v.IsFunction() || meta != nil && !meta.Search("__call").IsNil()
}
