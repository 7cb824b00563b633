package undump

import "strings"

// An Error says why a binary chunk was refused.
type Error struct {
	Chunk  string
	Reason string // in the reference's words, where it makes the same check
	Detail string // the likely cause or the broken rule; may be empty
}

func (e *Error) Error() string {
	text := e.Chunk + ": bad binary format (" + e.Reason + ")"
	if e.Detail != "" {
		text += ": " + e.Detail
	}
	return text
}

const (
	reasonTruncated = "truncated chunk"
	reasonCorrupted = "corrupted chunk"
	reasonInvalid   = "invalid code"
)

func fail(reason, detail string) { panic(&Error{Reason: reason, Detail: detail}) }

// catchError recovers the panic of fail. Any other continues.
func catchError(err *error, chunkName string) {
	switch problem := recover().(type) {
	case nil:
	case *Error:
		problem.Chunk = strings.Clone(displayName(chunkName))
		*err = problem
	default:
		panic(problem)
	}
}

func displayName(chunkName string) string {
	chunkName, _, _ = strings.Cut(chunkName, "\x00")
	switch {
	case IsBinary(chunkName): // load names a string after itself
		return "binary string"
	case strings.HasPrefix(chunkName, "@"), strings.HasPrefix(chunkName, "="):
		return chunkName[1:]
	}
	return chunkName
}
