//go:build cgo

package main

// This links the C library, as a lua that loads C modules does.

import "C"
