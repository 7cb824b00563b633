//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include <stdlib.h>
// #include "libc.h"
import "C"

import (
	"os"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// process is what Go and the C library would otherwise each keep for themselves.
var process struct {
	once      sync.Once
	firstHost *stdlib.Host

	mutex       sync.Mutex
	environment []string // C's, when Go's was last made the same
}

// shareProcess has a state use C's standard output, so that there is one buffer,
// and the environment that C sees.
func shareProcess(L *vm.State) {
	host := stdlib.HostOf(L)
	host.Streams.FlushStdio = func() { C.fflush(nil) }
	if _, ok := host.Stdout.Descriptor(); ok {
		handOver(L, host.Stdout)
	}
	process.once.Do(func() {
		process.firstHost = host
		C.flush_at_exit()
		sys.BeforeUsingEnvironment(copyEnvironment)
	})
}

// goFlushAtExit serves a module that calls exit.
//
//export goFlushAtExit
func goFlushAtExit() { process.firstHost.FlushAll() }

func cEnvironment() (entries []string) {
	for p := C.environment(); p != nil && *p != nil; p = (**C.char)(unsafe.Add(unsafe.Pointer(p), unsafe.Sizeof(p))) {
		entries = append(entries, C.GoString(*p))
	}
	return entries
}

// copyEnvironment gives Go the changes that C has made. Go passes each on to C
// again, which changes nothing there.
func copyEnvironment() {
	process.mutex.Lock()
	defer process.mutex.Unlock()
	entries := cEnvironment()
	if slices.Equal(entries, process.environment) {
		return
	}
	process.environment = entries
	values := map[string]string{}
	for _, entry := range slices.Backward(entries) { // of two with one name, the first counts
		name, value, _ := strings.Cut(entry, "=")
		values[name] = value
	}
	for _, entry := range os.Environ() {
		name, _, _ := strings.Cut(entry, "=")
		if _, kept := values[name]; !kept {
			os.Unsetenv(name)
		}
	}
	for name, value := range values {
		if old, ok := os.LookupEnv(name); !ok || old != value {
			os.Setenv(name, value)
		}
	}
}
