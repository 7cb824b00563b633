//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include <dlfcn.h>
// #include <stdlib.h>
// #include "bridge.h"
import "C"

import (
	"errors"
	"runtime"
	"unsafe"

	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Modules run on the process's first thread: it has a stack of the size that they
// expect, it gets their signals, and some libraries work on no other. Only during
// initialisation is the main goroutine known to be there.
func init() { runtime.LockOSThread() }

// Enable lets the states of a host that owns the process load C modules. It costs
// nothing until one does.
func Enable(host *stdlib.Host) { host.C = modules{} }

// modules is a stdlib.CModules.
type modules struct{}

// Load never unloads a library: its code may be running in a thread of its own.
func (modules) Load(L *vm.State, file, function string) error {
	b := attach(L)
	if b == nil {
		return errors.New("too many states use C modules")
	}
	runtime.LockOSThread() // in case this is another goroutine
	library, err := openLibrary(file, function == "*")
	if err != nil {
		return err
	}
	if function == "*" {
		L.PushBool(true)
		return nil
	}
	address, err := findFunction(library, function)
	if err == nil {
		b.pushFunction(address, 0)
	}
	return err
}

func openLibrary(file string, global bool) (unsafe.Pointer, error) {
	name, mode := C.CString(file), C.int(C.RTLD_NOW|C.RTLD_LOCAL)
	defer C.free(unsafe.Pointer(name))
	if global {
		mode = C.RTLD_NOW | C.RTLD_GLOBAL
	}
	if library := C.dlopen(name, mode); library != nil {
		return library, nil
	}
	return nil, errors.New(C.GoString(C.dlerror()))
}

func findFunction(library unsafe.Pointer, function string) (C.uintptr_t, error) {
	name := C.CString(function)
	defer C.free(unsafe.Pointer(name))
	if address := C.dlsym(library, name); address != nil {
		return C.uintptr_t(uintptr(address)), nil
	}
	return 0, stdlib.MissingFunction(C.GoString(C.dlerror()))
}
