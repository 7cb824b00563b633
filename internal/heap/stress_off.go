//go:build !gcstress

package heap

// Stress is set by the gcstress build tag.
const Stress = false

// maxListed is about the most objects that a work list holds.
const maxListed = 32 << 10
