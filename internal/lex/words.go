package lex

// Keywords returns the reserved words, in alphabetical order.
func Keywords() []string { return append([]string(nil), spellings[And:While+1]...) }

// IsKeyword reports whether word is reserved.
func IsKeyword(word string) bool { return wordKind(word) != Name }

// IsWordByte reports whether c can be part of a name.
func IsWordByte(c byte) bool { return isLetter(c) || isDigit(c) }

// IsName reports whether text can name a variable, or a field after a dot.
func IsName(text string) bool {
	for i := range len(text) {
		if !IsWordByte(text[i]) {
			return false
		}
	}
	return text != "" && !isDigit(text[0]) && !IsKeyword(text)
}
