package lex

import "github.com/perigee-lua/perigee/internal/number"

// A Kind classifies a token.
type Kind uint8

// The kinds of token.
const (
	EOF Kind = iota
	Name
	String
	Number
	Stray // a byte that starts no token

	And
	Break
	Do
	Else
	ElseIf
	End
	False
	For
	Function
	Goto
	If
	In
	Local
	Nil
	Not
	Or
	Repeat
	Return
	Then
	True
	Until
	While

	Plus
	Minus
	Star
	Slash
	DoubleSlash
	Percent
	Caret
	Hash
	Ampersand
	Tilde
	Pipe
	ShiftLeft
	ShiftRight
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	Assign
	LeftParen
	RightParen
	LeftBrace
	RightBrace
	LeftBracket
	RightBracket
	Semicolon
	Colon
	DoubleColon
	Comma
	Dot
	Concat
	Ellipsis

	// NumKinds is the number of kinds.
	NumKinds
)

var spellings = [NumKinds]string{
	EOF: "<eof>", Name: "<name>", String: "<string>", Number: "<number>", Stray: "<stray>",

	And: "and", Break: "break", Do: "do", Else: "else", ElseIf: "elseif", End: "end",
	False: "false", For: "for", Function: "function", Goto: "goto", If: "if", In: "in",
	Local: "local", Nil: "nil", Not: "not", Or: "or", Repeat: "repeat", Return: "return",
	Then: "then", True: "true", Until: "until", While: "while",

	Plus: "+", Minus: "-", Star: "*", Slash: "/", DoubleSlash: "//", Percent: "%", Caret: "^",
	Hash: "#", Ampersand: "&", Tilde: "~", Pipe: "|", ShiftLeft: "<<", ShiftRight: ">>",
	Equal: "==", NotEqual: "~=", Less: "<", LessEqual: "<=", Greater: ">", GreaterEqual: ">=",
	Assign: "=", LeftParen: "(", RightParen: ")", LeftBrace: "{", RightBrace: "}",
	LeftBracket: "[", RightBracket: "]", Semicolon: ";", Colon: ":", DoubleColon: "::",
	Comma: ",", Dot: ".", Concat: "..", Ellipsis: "...",
}

// String names the kind as messages do: 'end', '==', <name>.
func (k Kind) String() string {
	if k <= Stray {
		return spellings[k]
	}
	return "'" + spellings[k] + "'"
}

// A Token is a word of the source. Fields that its kind does not use hold leftovers.
type Token struct {
	Kind Kind

	// Text is a Name, the value of a String or the spelling of a Number. It may
	// point into the source.
	Text string

	// Value is the value of a Number.
	Value number.Number

	start int // the offset of its first byte
}

// wordKind tells a reserved word from a name.
func wordKind(word string) Kind {
	switch word {
	case "and":
		return And
	case "break":
		return Break
	case "do":
		return Do
	case "else":
		return Else
	case "elseif":
		return ElseIf
	case "end":
		return End
	case "false":
		return False
	case "for":
		return For
	case "function":
		return Function
	case "goto":
		return Goto
	case "if":
		return If
	case "in":
		return In
	case "local":
		return Local
	case "nil":
		return Nil
	case "not":
		return Not
	case "or":
		return Or
	case "repeat":
		return Repeat
	case "return":
		return Return
	case "then":
		return Then
	case "true":
		return True
	case "until":
		return Until
	case "while":
		return While
	}
	return Name
}
