package pattern

import "strings"

// IsPlain reports whether string.find takes text as a plain substring.
func (m *Matcher) IsPlain(text string) bool {
	for i := range len(text) {
		if specials.has(text[i]) {
			return false
		}
		if i%pollInterval == pollInterval-1 {
			m.poll()
		}
	}
	return true
}

// maxNeedle bounds the time of one search in a window, which at worst compares
// the needle at every place.
const maxNeedle = 1 << 10

// Index returns the first place of text in subject at or after from, or -1.
func (m *Matcher) Index(subject, text string, from int) int {
	needle := text[:min(len(text), maxNeedle)]
	for last := len(subject) - len(text); from <= last; {
		windowLast := min(from+pollInterval, last)
		switch skipped := strings.Index(subject[from:windowLast+len(needle)], needle); {
		case skipped < 0:
			m.work += windowLast - from
			from = windowLast + 1
		case len(text) == len(needle) || strings.HasPrefix(subject[from+skipped:], text):
			return from + skipped
		default:
			m.work += skipped + len(text)
			from += skipped + 1
		}
		m.retry()
	}
	return -1
}
