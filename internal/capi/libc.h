// What Go needs from the C library, where errno or a macro is involved.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// A transfer is the result of a call that can fail.
typedef struct {
	long long count;
	int error;
} transfer;

#pragma GCC visibility push(hidden)

transfer file_read(FILE *f, void *p, size_t size);
transfer file_read_line(FILE *f, void *p, size_t size);
transfer file_write(FILE *f, const void *p, size_t size);
transfer file_seek(FILE *f, long long offset, int whence);
FILE *standard_file(int descriptor);

char **environment(void);
void flush_at_exit(void);

bool in_signal_handler(void);

#pragma GCC visibility pop
