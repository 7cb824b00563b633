package main

import (
	"cmp"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// writeOutput puts chunk in the named file whole, or leaves the file as it was.
//
// It writes a new file and renames it over the old. Where that would change more
// than the contents, or is not allowed, it overwrites with care. Devices, pipes and
// open descriptors are simply written.
func writeOutput(name string, chunk []byte) error {
	path, isDescriptor := followLinks(name)
	old, err := os.Stat(name)
	switch {
	case isDescriptor || err == nil && !old.Mode().IsRegular():
		return writeStream(name, chunk)
	case errors.Is(err, fs.ErrNotExist):
		verb, err := replace(path, chunk, nil)
		return cannot(verb, name, err)
	case err != nil:
		return cannot("open", name, err)
	}
	return rewrite(name, path, chunk, old)
}

// writeVerb is the step that the reference blames for a full disk. A chunk that
// fits its stream's buffer is not written until the file is closed.
func writeVerb(chunk []byte) string {
	const bufferSize = 4096
	if len(chunk) <= bufferSize {
		return "close"
	}
	return "write"
}

// followLinks returns the file that name leads to, which need not exist. It stops
// at the name of an open descriptor, which is where /dev/stdout leads.
func followLinks(name string) (path string, isDescriptor bool) {
	const maxLinks = 255 // more than any system follows, so Stat reports a loop
	for range maxLinks {
		dir, _ := filepath.Split(name)
		if real, err := filepath.EvalSymlinks(dir); err == nil && isDescriptorDir(real) {
			return name, true
		}
		target, err := os.Readlink(name)
		if err != nil {
			break
		}
		if name = target; !filepath.IsAbs(target) {
			name = dir + target // not Join: it would cancel ".." against a linked directory
		}
	}
	return name, false
}

func isDescriptorDir(dir string) bool {
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && strings.HasSuffix(dir, "/fd")
}

func writeStream(name string, chunk []byte) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return cannot("open", name, err)
	}
	_, err = file.Write(chunk)
	return cannot(writeVerb(chunk), name, cmp.Or(err, file.Close()))
}

// rewrite gives new contents to an existing regular file.
func rewrite(name, path string, chunk []byte, old fs.FileInfo) error {
	// Renaming would get around the file's own permissions.
	if err := checkWritable(name); err != nil {
		return cannot("open", name, err)
	}
	if !hasLinksOrOtherOwner(old) {
		verb, err := replace(path, chunk, old)
		if !errors.Is(err, fs.ErrPermission) && !errors.Is(err, syscall.EBUSY) && !errors.Is(err, syscall.EROFS) {
			return cannot(verb, name, err)
		}
	}
	return cannot(writeVerb(chunk), name, overwrite(name, chunk, old.Size()))
}

func checkWritable(name string) error {
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// replace renames a new file to path. It has the permissions of old, if there is
// one. On failure, verb is the step to blame.
func replace(path string, chunk []byte, old fs.FileInfo) (verb string, err error) {
	dir, _ := filepath.Split(path)
	temporary := dir + ".luac-" + strconv.FormatUint(rand.Uint64(), 36)
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "open", err
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	_, err = file.Write(chunk)
	if err = cmp.Or(err, file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		os.Remove(temporary)
	}
	return writeVerb(chunk), err
}

// overwrite first writes what goes past the old end. If the disk is full that is
// the step that fails, and it can be undone.
func overwrite(name string, chunk []byte, oldSize int64) error {
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	size := int64(len(chunk))
	shared := min(size, oldSize)
	if _, err = file.WriteAt(chunk[shared:], shared); err != nil {
		size = oldSize
	} else {
		_, err = file.WriteAt(chunk[:shared], 0)
	}
	return cmp.Or(err, file.Truncate(size), file.Close())
}
