package sys

import (
	"syscall"

	"golang.org/x/sys/windows"
)

func errnoNumber(errno syscall.Errno) int {
	number, _ := runtimeError(errno)
	return number
}

func errnoText(errno syscall.Errno) string {
	_, text := runtimeError(errno)
	return text
}

// runtimeError folds a Windows error into the few that Microsoft's C runtime
// tells apart.
func runtimeError(errno syscall.Errno) (number int, text string) {
	switch errno {
	case windows.ERROR_FILE_NOT_FOUND, windows.ERROR_PATH_NOT_FOUND, windows.ERROR_INVALID_DRIVE,
		windows.ERROR_BAD_NETPATH, windows.ERROR_BAD_NET_NAME, windows.ERROR_BAD_PATHNAME,
		windows.ERROR_FILENAME_EXCED_RANGE:
		return 2, "No such file or directory"
	case syscall.EINTR, windows.ERROR_OPERATION_ABORTED:
		return 4, "Interrupted function call"
	case syscall.EIO:
		return 5, "Input/output error"
	case windows.ERROR_BAD_FORMAT, windows.ERROR_BAD_EXE_FORMAT:
		return 8, "Exec format error"
	case syscall.EBADF, windows.ERROR_INVALID_HANDLE:
		return 9, "Bad file descriptor"
	case windows.ERROR_NOT_ENOUGH_MEMORY, windows.ERROR_NOT_ENOUGH_QUOTA:
		return 12, "Not enough space"
	case syscall.EISDIR, windows.ERROR_ACCESS_DENIED, windows.ERROR_CURRENT_DIRECTORY,
		windows.ERROR_WRITE_PROTECT, windows.ERROR_NOT_READY, windows.ERROR_SHARING_VIOLATION,
		windows.ERROR_LOCK_VIOLATION, windows.ERROR_NETWORK_ACCESS_DENIED:
		return 13, "Permission denied"
	case windows.ERROR_FILE_EXISTS, windows.ERROR_ALREADY_EXISTS:
		return 17, "File exists"
	case windows.ERROR_NOT_SAME_DEVICE:
		return 18, "Improper link"
	case windows.ERROR_TOO_MANY_OPEN_FILES:
		return 24, "Too many open files"
	case windows.ERROR_DISK_FULL, windows.ERROR_HANDLE_DISK_FULL:
		return 28, "No space left on device"
	case syscall.ESPIPE:
		return 29, "Invalid seek"
	case syscall.EPIPE, windows.ERROR_BROKEN_PIPE, windows.ERROR_NO_DATA:
		return 32, "Broken pipe"
	case windows.ERROR_DIR_NOT_EMPTY:
		return 41, "Directory not empty"
	}
	return 22, "Invalid argument"
}
