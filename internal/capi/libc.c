//go:build cgo && (linux || darwin) && (amd64 || arm64)

#include "libc.h"

#include <stdlib.h>

#include "access.h"

static transfer after_reading(FILE *f, size_t count) { return (transfer){count, ferror(f) ? errno : 0}; }

transfer file_read(FILE *f, void *p, size_t size) {
	clearerr(f);
	return after_reading(f, fread(p, 1, size, f));
}

transfer file_read_line(FILE *f, void *p, size_t size) {
	size_t count = 0;
	clearerr(f);
	flockfile(f);
	for (int c = 0; count < size && c != '\n' && (c = getc_unlocked(f)) != EOF;)
		((char *)p)[count++] = c;
	funlockfile(f);
	return after_reading(f, count);
}

transfer file_write(FILE *f, const void *p, size_t size) {
	size_t count = fwrite(p, 1, size, f);
	return (transfer){count, count < size ? errno : 0};
}

transfer file_seek(FILE *f, long long offset, int whence) {
	off_t position = fseeko(f, offset, whence) == 0 ? ftello(f) : -1;
	return (transfer){position, position < 0 ? errno : 0};
}

FILE *standard_file(int descriptor) { return descriptor == 0 ? stdin : descriptor == 1 ? stdout : stderr; }

char **environment(void) {
	extern char **environ;
	return environ;
}

static void flush_lua_files(void) { goFlushAtExit(); }

void flush_at_exit(void) { atexit(flush_lua_files); }
