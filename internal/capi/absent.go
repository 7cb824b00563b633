//go:build !(cgo && (linux || darwin) && (amd64 || arm64))

package capi

import "github.com/perigee-lua/perigee/internal/stdlib"

// Enable does nothing, since this build cannot load C modules.
func Enable(*stdlib.Host) {}
