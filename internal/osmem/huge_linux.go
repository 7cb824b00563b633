package osmem

import "golang.org/x/sys/unix"

// PreferHugePages asks for 2 MB pages, which cut page faults and TLB misses.
// It is only advice, so a refusal is ignored.
func (r Region) PreferHugePages() {
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, r.Base, r.Size, unix.MADV_HUGEPAGE)
}

// AvoidHugePages keeps a region that is mostly unused from becoming resident all
// at once, on a system that gives huge pages unasked.
func (r Region) AvoidHugePages() {
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, r.Base, r.Size, unix.MADV_NOHUGEPAGE)
}
