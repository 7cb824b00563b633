package pretty

import (
	"slices"
	"strconv"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/lex"
	"github.com/perigee-lua/perigee/internal/style"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A describer turns a value into nodes.
type describer struct {
	state *vm.State
	limits
	callsToString bool

	open    []*openTable // those that contain the current value
	labels  int
	entries int
	failed  []uintptr // the __tostring functions that have raised an error
}

type openTable struct {
	table *vm.Table
	label int // not zero once something inside refers back to it
}

func (d *describer) describe(v vm.Value) *node {
	switch {
	case v.IsNil():
		return leaf(style.Constant, "nil")
	case v.Type() == heap.TypeBoolean:
		return leaf(style.Constant, strconv.FormatBool(!v.IsFalsy()))
	case v.IsNumber():
		return leaf(style.Constant, string(vm.AppendNumber(nil, v)))
	case v.IsString():
		return leaf(style.String, quote(v.Text(), d.text))
	case d.callsToString && hasToString(d.state, v):
		return d.selfDescribed(v)
	}
	return d.raw(v)
}

func (d *describer) raw(v vm.Value) *node {
	name := ""
	if field := rawMetafield(d.state, v, "__name"); field.IsString() {
		name = printable(field.Text(), d.text)
	}
	if v.IsTable() {
		return d.table(v.Table(), name)
	}
	if name == "" {
		name = v.Type().String()
	}
	return leaf(style.Object, name+": "+vm.FormatPointer(vm.Pointer(v)))
}

// selfDescribed calls __tostring. One that has failed is not tried again, since
// it may have been an endless loop that the user had to interrupt.
func (d *describer) selfDescribed(v vm.Value) *node {
	L := d.state
	handler := vm.Pointer(rawMetafield(L, v, "__tostring"))
	if slices.Contains(d.failed, handler) {
		return d.raw(v)
	}
	defer L.SetTop(L.Top())
	var text string
	if L.Protect(func() { text = strings.Clone(L.PushDisplay(v)) }) != vm.OK {
		d.failed = append(d.failed, handler)
		return d.raw(v).withPrefix(style.Error, "<error in __tostring: "+d.errorText(L.Get(-1))+"> ")
	}
	if len(d.open) == 0 {
		return leaf(style.Plain, text)
	}
	return leaf(style.Object, printable(text, d.text))
}

func (d *describer) errorText(problem vm.Value) string {
	if problem.IsString() {
		return printable(problem.Text(), d.text)
	}
	return Short(d.state, problem, d.text)
}

func (d *describer) table(t *vm.Table, name string) *node {
	if i := slices.IndexFunc(d.open, func(o *openTable) bool { return o.table == t }); i >= 0 {
		return leaf(style.Comment, "<cycle "+strconv.Itoa(d.labelOf(d.open[i]))+">")
	}
	this := &openTable{table: t}
	n := d.contents(this)
	if name != "" {
		n.withPrefix(style.Object, name+" ")
	}
	if this.label != 0 {
		n.withPrefix(style.Comment, "<"+strconv.Itoa(this.label)+"> ")
	}
	return n
}

func (d *describer) labelOf(o *openTable) int {
	if o.label == 0 {
		d.labels++
		o.label = d.labels
	}
	return o.label
}

func (d *describer) contents(this *openTable) *node {
	if first, _, _ := this.table.Next(0); first.IsNil() {
		return leaf(style.Plain, "{}")
	}
	// The census is only an estimate, and a __tostring can make tables grow.
	if len(d.open) == d.depth || d.entries > 2*maxEntries {
		return leaf(style.Comment, "{...}")
	}
	items, fields := selectEntries(this.table, d.limits)
	if d.callsToString {
		defer d.state.SetTop(d.state.Top())
		if !d.anchor(items.kept) || !d.anchor(fields.kept) {
			return leaf(style.Comment, "{...}")
		}
	}
	d.open = append(d.open, this)
	defer func() { d.open = d.open[:len(d.open)-1] }()
	d.entries += len(items.kept) + len(fields.kept)
	return branch(append(d.children(items), d.children(fields)...))
}

// anchor keeps entries alive, since a __tostring may remove them from their table.
func (d *describer) anchor(entries []entry) bool {
	if !d.state.CheckStack(2 * len(entries)) {
		return false
	}
	for _, e := range entries {
		d.state.Push(e.key)
		d.state.Push(e.value)
	}
	return true
}

func (d *describer) children(s selection) (nodes []*node) {
	for i, e := range s.kept {
		if e.key.IsInt() && e.key.Int() == int64(i+1) && isItem(s.kept[0].key) {
			nodes = append(nodes, d.describe(e.value))
		} else {
			key := d.key(e.key)
			nodes = append(nodes, d.describe(e.value).withKey(key))
		}
	}
	if s.omitted > 0 {
		nodes = append(nodes, leaf(style.Comment, "... "+strconv.Itoa(s.omitted)+" more"))
	}
	return nodes
}

// key returns what goes in front of a field's value.
func (d *describer) key(key vm.Value) []piece {
	if key.IsString() && len(key.Text()) <= max(d.text, heap.MaxShortString) && lex.IsName(key.Text()) {
		return []piece{{style.Plain, key.Text() + " = "}}
	}
	return slices.Concat([]piece{{style.Plain, "["}}, d.describe(key).pieces(), []piece{{style.Plain, "] = "}})
}
