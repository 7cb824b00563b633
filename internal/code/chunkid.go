package code

import "strings"

// maxChunkID is the length of the longest chunk ID.
const maxChunkID = 59

// ChunkID shortens a chunk name to the form that messages use, which is the
// short_src of debug.getinfo. "=text" gives the start of text, "@file" the end
// of file, and anything else is taken for source code and quoted. The result may
// share memory with source.
func ChunkID(source string) string {
	source, _, _ = strings.Cut(source, "\x00") // chunk names are C strings
	switch {
	case strings.HasPrefix(source, "="):
		return source[1:min(len(source), 1+maxChunkID)]
	case strings.HasPrefix(source, "@"):
		return fileID(source[1:])
	}
	return stringID(source)
}

func fileID(name string) string {
	if len(name) <= maxChunkID {
		return name
	}
	return "..." + name[len(name)-(maxChunkID-len("...")):]
}

func stringID(text string) string {
	const room = maxChunkID - len(`[string "..."]`)
	line, _, multiline := strings.Cut(text, "\n")
	if !multiline && len(line) < room {
		return `[string "` + line + `"]`
	}
	return `[string "` + line[:min(len(line), room)] + `..."]`
}
