//go:build jitstress

package jit

// stress has functions compiled after a few calls, from the thinnest of profiles.
const stress = true
