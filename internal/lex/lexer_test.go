package lex

import (
	"slices"
	"testing"

	"github.com/perigee-lua/perigee/internal/number"
)

// scanAll returns the tokens of src, the final line, and the error that ended the scan.
func scanAll(src string) (tokens []Token, line int, err *Error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = problem.(*Error)
		}
	}()
	var l Lexer
	l.Reset(src)
	for l.Next(); l.Kind != EOF; l.Next() {
		tokens = append(tokens, l.Token)
	}
	return tokens, l.Line, nil
}

func kindsOf(src string) (kinds []Kind) {
	tokens, _, _ := scanAll(src)
	for _, token := range tokens {
		kinds = append(kinds, token.Kind)
	}
	return kinds
}

func TestEveryFixedToken(t *testing.T) {
	for kind := And; kind < NumKinds; kind++ {
		if got := kindsOf(spellings[kind]); !slices.Equal(got, []Kind{kind}) {
			t.Errorf("%v scans as %v", kind, got)
		}
	}
}

func TestTokenBoundaries(t *testing.T) {
	for src, want := range map[string][]Kind{
		"....":                      {Ellipsis, Dot},
		"a.b..c":                    {Name, Dot, Name, Concat, Name},
		"<<=>>=":                    {ShiftLeft, Assign, ShiftRight, Assign},
		":::~==":                    {DoubleColon, Colon, NotEqual, Assign},
		"ends End _end end":         {Name, Name, Name, End},
		"0xe+1 1e+1":                {Number, Plus, Number, Number},
		"a--b\n-c":                  {Name, Minus, Name},
		"--[[\n]]a--[==[]]]=]]==]b": {Name, Name},
		"--[=x\ra--[":               {Name},
		"t[ [[s]] ]":                {Name, LeftBracket, String, RightBracket},
		"é\x00!":                    {Stray, Stray, Stray, Stray},
	} {
		if got := kindsOf(src); !slices.Equal(got, want) {
			t.Errorf("%q scans as %v, want %v", src, got, want)
		}
	}
}

func TestNumerals(t *testing.T) {
	for src, want := range map[string]number.Number{
		"10": {Int: 10}, "0XA": {Int: 10},
		".5": {IsFloat: true, Float: 0.5}, "5E-1": {IsFloat: true, Float: 0.5}, "0x1p-1": {IsFloat: true, Float: 0.5},
	} {
		if tokens, _, err := scanAll(src); len(tokens) != 1 || tokens[0].Value != want {
			t.Errorf("%s scans as %v, %v", src, tokens, err)
		}
	}
}

func TestStrings(t *testing.T) {
	for src, want := range map[string]string{
		`""`:                     "",
		`'"'`:                    `"`,
		"'\xff\x00'":             "\xff\x00",
		`"\a\b\f\n\r\t\v\\\"\'"`: "\a\b\f\n\r\t\v\\\"'",
		`"\0\65\0651\255\x4a"`:   "\x00AA1\xffJ",
		`"\u{0}\u{7F}\u{80}\u{7ff}\u{800}\u{0010FFFF}"`: "\x00\x7f\u0080\u07ff\u0800\U0010FFFF",
		`"\u{D800}\u{200000}\u{7FFFFFFF}"`:              "\xed\xa0\x80\xf8\x88\x80\x80\x80\xfd\xbf\xbf\xbf\xbf\xbf",
		"'a\\z \r\n\t b\\zc'":                           "abc",
		"'a\\\r\nb'":                                    "a\nb",
		"[[\r\n\ra\r\n\n\rb\n\n\\n]]":                   "\na\n\nb\n\n\\n",
		"[=[]]]==]]=]":                                  "]]]==]",
	} {
		if tokens, _, err := scanAll(src); len(tokens) != 1 || tokens[0].Text != want {
			t.Errorf("%q scans as %+v, %v; want %q", src, tokens, err, want)
		}
	}
}

func TestLines(t *testing.T) {
	for src, want := range map[string]int{
		"": 1, "\n\n": 3, "\r\r": 3, "\r\n\r\n": 3, "\n\r\n": 3, "--\r--[[\n]]": 3, "[[\n\n]]": 3, "'\\\n\\z\n'": 3,
	} {
		if _, got, _ := scanAll(src); got != want {
			t.Errorf("%q ends on line %d, want %d", src, got, want)
		}
	}
}

func TestPeek(t *testing.T) {
	var l Lexer
	l.Reset("a\n'b'")
	l.Next()
	l.Peek()
	if l.Peek() != String || l.Text != "a" || l.Line != 2 {
		t.Errorf("after Peek: %+v", l)
	}
	if l.Next(); l.Kind != String || l.Text != "b" || l.Peek() != EOF {
		t.Errorf("after Next: %+v", l)
	}
}

func TestErrors(t *testing.T) {
	for src, want := range map[string]string{
		"1..2":            `:1: malformed number near '1..2'`,
		"0x":              `:1: malformed number near '0x'`,
		"3xyz":            `:1: malformed number near '3x'`,
		"1e+":             `:1: malformed number near '1e+'`,
		"[==x":            `:1: invalid long string delimiter near '[=='`,
		"\n[=[\n]]":       `:3: unfinished long string (starting at line 2) near <eof>`,
		"--[[":            `:1: unfinished long comment (starting at line 1) near <eof>`,
		`"a\`:             `:1: unfinished string near <eof>`,
		"'\\65\n'":        `:1: unfinished string near ''A'`,
		"'a\\0b\n'":       `:1: unfinished string near ''a'`,
		`"\65\q"`:         `:1: invalid escape sequence near '"A\q'`,
		`"\256"`:          `:1: decimal escape too large near '"\256"'`,
		`"\x4"`:           `:1: hexadecimal digit expected near '"\x4"'`,
		`"\x`:             `:1: hexadecimal digit expected near '"\x'`,
		`"\u1"`:           `:1: missing '{' near '"\u1'`,
		`"\u{}"`:          `:1: hexadecimal digit expected near '"\u{}'`,
		`"\u{1x"`:         `:1: missing '}' near '"\u{1x'`,
		`"\u{800000001}"`: `:1: UTF-8 value too large near '"\u{80000000'`,
	} {
		if _, _, err := scanAll(src); err == nil || err.Error() != want {
			t.Errorf("%q:\n got %v\nwant %s", src, err, want)
		}
	}
}
