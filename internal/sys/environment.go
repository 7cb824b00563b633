package sys

import "sync/atomic"

var environmentRefresher atomic.Pointer[func()]

// BeforeUsingEnvironment has refresh called whenever this package is about to read
// the environment. Go keeps a copy of it, which C's setenv does not change.
func BeforeUsingEnvironment(refresh func()) { environmentRefresher.Store(&refresh) }

func refreshEnvironment() {
	if refresh := environmentRefresher.Load(); refresh != nil {
		(*refresh)()
	}
}
