//go:build !jitstress

package jit

// stress is set by the jitstress build tag.
const stress = false
