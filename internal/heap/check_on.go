//go:build gccheck

package heap

// Checking makes every cycle check the whole heap.
const Checking = true
