// Package grammar turns a seed into random text, by rules that know about
// variables and their scopes.
//
// A rule is a list of words, or a name followed by alternatives:
//
//	digit = 0 1 2 3
//	statement:
//	| emit($digit)
//	|3 if $condition then
//	    $block
//	  end
//	|! print("left out by Options.Conservative")
//
// A number after the bar is a weight. When a rule is nested in itself too deeply,
// or the text has grown large, its first alternative is taken, so that one must
// lead to an end. Lines that start with # are comments. In an alternative:
//
//	$name ${name}  expands a rule; variables declared in a rule named block end with it
//	${name*2..5}   expands it several times; on separate lines if it starts its line
//	${-3..3}       an integer
//	@kind          a visible variable of that kind; without one the alternative is not taken
//	@+kind         a new variable, visible after this alternative
//	@^kind         a new variable, visible from the next line to the end of this alternative
//	${^kind}       the same, but nothing is written
//	${?kind}       needs a visible variable, and writes nothing
//	${!kind}       hides that kind to the end of this alternative
//	@1 @2 ...      the first, second... variable that this alternative has chosen or declared
//	$$             a dollar sign
package grammar

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A Grammar is a set of rules by name.
type Grammar map[string][]alternative

type alternative struct {
	weight int
	risky  bool // marked with "!"
	parts  []part
}

type partKind int

const (
	literal partKind = iota
	expansion
	integer
	useVariable
	declareAfter
	declareInside
	declareSilently
	needVariable
	hideVariables
	backReference
)

// A part is a piece of an alternative. Its text is literal, or names a rule or a
// kind of variable; low and high bound a count or an integer.
type part struct {
	kind      partKind
	text      string
	low, high int
}

// Parse reads rules and checks that each one they mention exists.
func Parse(text string) (Grammar, error) {
	g, rule := Grammar{}, ""
	entry := regexp.MustCompile(`(?m)^(?:(\w+) = (.*(?:\n  .*)*)|(\w+):|\|(\d*)(!?)(?: |$)(.*(?:\n  .*)*)|#.*|(.+))$`)
	marks := regexp.MustCompile(`\$\$|\$\w+|\$\{[^}]*\}|@\d|@[+^]?[a-zA-Z]+`)
	for _, m := range entry.FindAllStringSubmatch(text, -1) {
		listName, words, ruleName, weight, risky, body, stray := m[1], m[2], m[3], m[4], m[5], m[6], m[7]
		switch {
		case stray != "":
			return nil, fmt.Errorf("cannot read %q", stray)
		case g[listName+ruleName] != nil:
			return nil, fmt.Errorf("rule %s is defined twice", listName+ruleName)
		case listName != "":
			for word := range strings.FieldsSeq(words) {
				g[listName] = append(g[listName], alternative{weight: 1, parts: split(word, marks)})
			}
		case ruleName != "":
			rule = ruleName
		case m[0][0] == '|':
			n, _ := strconv.Atoi(weight)
			g[rule] = append(g[rule], alternative{max(n, 1), risky != "", split(strings.ReplaceAll(body, "\n  ", "\n"), marks)})
		}
	}
	return g, g.check()
}

func split(text string, marks *regexp.Regexp) (parts []part) {
	start := 0
	for _, span := range marks.FindAllStringIndex(text, -1) {
		parts = append(parts, part{text: text[start:span[0]]}, parseMark(text[span[0]:span[1]]))
		start = span[1]
	}
	return append(parts, part{text: text[start:]})
}

func parseMark(mark string) part {
	if mark == "$$" {
		return part{text: "$"}
	}
	for _, form := range []struct {
		prefix string
		kind   partKind
	}{{"@+", declareAfter}, {"@^", declareInside}, {"${^", declareSilently}, {"${?", needVariable}, {"${!", hideVariables}} {
		if name, ok := strings.CutPrefix(mark, form.prefix); ok {
			return part{kind: form.kind, text: strings.TrimSuffix(name, "}")}
		}
	}
	inner := strings.Trim(mark[1:], "{}")
	if mark[0] == '@' {
		if n, err := strconv.Atoi(inner); err == nil {
			return part{kind: backReference, low: n}
		}
		return part{kind: useVariable, text: inner}
	}
	if low, high, ok := parseRange(inner); ok {
		return part{kind: integer, low: low, high: high}
	}
	name, count, _ := strings.Cut(inner, "*")
	if low, high, ok := parseRange(count); ok {
		return part{expansion, name, low, high}
	}
	return part{expansion, inner, 1, 1}
}

func parseRange(text string) (low, high int, ok bool) {
	_, err := fmt.Sscanf(text, "%d..%d", &low, &high)
	return low, high, err == nil && low <= high
}

func (g Grammar) check() error {
	for name, alternatives := range g {
		for _, a := range alternatives {
			if err := g.checkParts(a.parts); err != nil {
				return fmt.Errorf("rule %s: %w", name, err)
			}
		}
	}
	return nil
}

func (g Grammar) checkParts(parts []part) error {
	variables := 0
	for _, p := range parts {
		switch p.kind {
		case useVariable, declareAfter, declareInside, declareSilently:
			variables++
		case backReference:
			if p.low < 1 || p.low > variables {
				return fmt.Errorf("@%d refers to nothing", p.low)
			}
		case expansion:
			if g[p.text] == nil {
				return fmt.Errorf("no rule %s", p.text)
			}
		}
	}
	return nil
}
