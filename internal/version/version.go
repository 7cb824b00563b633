// Package version names this release and the Lua release that it implements.
package version

const (
	// Perigee is the release of this implementation.
	Perigee = "0.1.0"

	// Language is the value of _VERSION.
	Language = "Lua 5.4"

	// Release is the release of the reference implementation that Perigee matches.
	Release = Language + ".8"

	// Banner is what -v prints. Scripts look for its first two words and its last.
	Banner = Release + " (Perigee " + Perigee + "), an independent implementation of the language by PUC-Rio"
)
