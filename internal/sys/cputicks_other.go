//go:build !linux

package sys

import (
	"os"
	"time"
)

func startCPUTimer(time.Duration) (signals <-chan os.Signal, cancel func(), ok bool) {
	return nil, nil, false
}
