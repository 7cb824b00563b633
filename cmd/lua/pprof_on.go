//go:build pprof

package main

import (
	"fmt"
	"os"
	"runtime/pprof"

	"github.com/perigee-lua/perigee/internal/stdlib"
)

// profileUntilExit writes a Go CPU profile to the file that PERIGEE_CPUPROFILE names.
func profileUntilExit(host *stdlib.Host) {
	name := os.Getenv("PERIGEE_CPUPROFILE")
	if name == "" {
		return
	}
	file, err := os.Create(name)
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "cannot profile:", err)
		os.Exit(exitFailure)
	}
	exit := host.Exit
	host.Exit = func(status int) {
		pprof.StopCPUProfile()
		if err := file.Close(); err != nil {
			fmt.Fprintln(os.Stderr, "cannot profile:", err)
		}
		exit(status)
	}
}
