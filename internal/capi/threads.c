//go:build cgo && (linux || darwin) && (amd64 || arm64)

// What Go's threads need from a process that also runs C modules.

#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>

#include "libc.h"

bool in_signal_handler(void) {
	stack_t stack;
	return sigaltstack(NULL, &stack) == 0 && stack.ss_flags & SS_ONSTACK;
}

#ifdef __GLIBC__

#include <malloc.h>

static void set_default_stack_size(size_t size) {
	pthread_attr_t defaults;
	if (pthread_getattr_default_np(&defaults) == 0) {
		pthread_attr_setstacksize(&defaults, size);
		pthread_setattr_default_np(&defaults);
		pthread_attr_destroy(&defaults);
	}
}

static bool is_limited(int resource) {
	struct rlimit limit;
	return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

// With cgo, each of Go's threads gets an 8 MB stack and a 64 MB arena of malloc's,
// and uses neither. Under a limit on memory, that would kill the process at the
// next new thread. Modules run on the main thread, whose stack is not affected.
__attribute__((constructor)) static void spare_memory(void) {
	if (is_limited(RLIMIT_AS))
		mallopt(M_ARENA_MAX, 1);
	if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA))
		set_default_stack_size(512 << 10);
}

// A handler that ran on a goroutine's stack would overrun it. These two take the
// place of the C library's, and move every handler to the thread's signal stack.

int __sigaction(int, const struct sigaction *, struct sigaction *);

int sigaction(int number, const struct sigaction *action, struct sigaction *previous) {
	if (action == NULL)
		return __sigaction(number, NULL, previous);
	struct sigaction moved = *action;
	moved.sa_flags |= SA_ONSTACK;
	return __sigaction(number, &moved, previous);
}

sighandler_t signal(int number, sighandler_t handler) {
	struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART}, previous;
	return sigaction(number, &action, &previous) == 0 ? previous.sa_handler : SIG_ERR;
}

#endif
