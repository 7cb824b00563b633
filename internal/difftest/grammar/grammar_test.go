package grammar

import "testing"

func TestExpand(t *testing.T) {
	for _, c := range []struct{ name, rules, want string }{
		{"words and integers", "start = $a${a}b${7..7}$$\na = x", "xxb7$"},
		{"repeats in a line", "start:\n| f(${a*3..3})\na = x", "f(xxx)"},
		{"repeats as lines", "start:\n| do\n    ${a*2..2}\n  end\na = x", "do\n  x\n  x\nend"},
		{"declaration", "start:\n| $new $use\nnew:\n| @+n=$use,@1\nuse:\n| none\n|99999 @n", "n1=none,n1 n1"},
		{"block scope", "start:\n| $block $use\nblock = @+n\nuse:\n| none\n|99999 @n", "n1 none"},
		{"inner scope", "start:\n| $loop $use\nloop:\n| @^n $use\n  $use\nuse:\n| none\n|99999 @n", "n1 none\nn1 none"},
		{"hiding", "start:\n| $new $hide $use\nnew = @+n\nhide = ${!n}$use\nuse:\n| none\n|99999 ${?n}some", "n1 none some"},
		{"recursion ends", "start:\n| x\n|99999 ($start)", "((((x))))"},
		{"conservative", "start:\n| safe\n|99999! risky", "safe"},
	} {
		g, err := Parse(c.rules)
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if got := g.Expand("start", Options{Seed: 1, Conservative: true}); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestParseRejectsMistakes(t *testing.T) {
	for _, rules := range []string{"a = $missing", "a = x\na = y", "a = @1", "stray text"} {
		if _, err := Parse(rules); err == nil {
			t.Errorf("%q was accepted", rules)
		}
	}
}
