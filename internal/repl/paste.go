package repl

import "strings"

// splitPaste divides several lines that are not a chunk, but would be valid if
// typed one by one, such as statements with expressions between them. For any
// other text it returns nothing, so no part of a paste with a mistake in it runs.
func (e *evaluator) splitPaste(text string) (entries []string) {
	if e.locals == nil || !strings.Contains(text, "\n") || e.check(asExpressions(text)) == nil || e.check(text) == nil {
		return nil
	}
	pending := ""
	for line := range strings.Lines(text) {
		if pending == "" && e.check(asExpressions(line)) == nil {
			entries = append(entries, asExpressions(line))
			continue
		}
		pending += line
		if err := e.check(pending); err == nil {
			entries, pending = append(entries, pending), ""
		} else if !isUnfinished(err) {
			return nil
		}
	}
	if pending != "" {
		return nil
	}
	return entries
}

func (e *evaluator) check(text string) error {
	_, err := e.locals.compile(text)
	return err
}

// runAll stops at the first entry that fails.
func (e *evaluator) runAll(entries []string) {
	for _, entry := range entries {
		if e.state.SetTop(e.base); !e.run(e.compile(entry)) {
			return
		}
	}
}
