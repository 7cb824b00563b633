//go:build !gccheck

package heap

// Checking is set by the gccheck build tag.
const Checking = false
