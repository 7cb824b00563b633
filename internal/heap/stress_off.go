//go:build !gcstress

package heap

// Stress is set by the gcstress build tag.
const Stress = false
