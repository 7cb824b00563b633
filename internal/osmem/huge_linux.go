package osmem

import "golang.org/x/sys/unix"

// PreferHugePages asks for 2 MB pages, which cut page faults and TLB misses.
// It is only advice, so a refusal is ignored.
func (r Region) PreferHugePages() {
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, r.Base, r.Size, unix.MADV_HUGEPAGE)
}
