//go:build !linux

package osmem

// PreferHugePages does nothing here: the system promotes pages by itself, or
// needs a privilege for it.
func (r Region) PreferHugePages() {}

// AvoidHugePages does nothing, for the same reason.
func (r Region) AvoidHugePages() {}
