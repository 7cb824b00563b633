package sys

import "time"

// OnCPUTicks calls tick on another goroutine, about once for each period of CPU time
// that the process uses, until stop has returned. Where the system has no timer for
// that, it goes by real time.
func OnCPUTicks(period time.Duration, tick func()) (stop func()) {
	if signals, cancel, ok := startCPUTimer(period); ok {
		return serveTicks(signals, cancel, tick)
	}
	ticker := time.NewTicker(period)
	return serveTicks(ticker.C, ticker.Stop, tick)
}

func serveTicks[T any](ticks <-chan T, cancel, tick func()) (stop func()) {
	stopping := make(chan struct{})
	go func() {
		for {
			select {
			case <-stopping:
				return
			case <-ticks:
				tick()
			}
		}
	}()
	return func() {
		cancel()
		stopping <- struct{}{}
	}
}
