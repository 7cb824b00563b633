//go:build !pprof

package main

import "github.com/perigee-lua/perigee/internal/stdlib"

// profileUntilExit acts only in a build with the tag pprof.
func profileUntilExit(*stdlib.Host) {}
