package history

import (
	"os"
	"time"
)

// lock takes the lock that a file stands for. It gives up after a while, since
// the holder may be a stopped process, and at once where there are no locks.
func lock(path string) (unlock func(), locked bool) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, privateFile)
	if err != nil {
		return func() {}, false
	}
	const patience, pause = 2 * time.Second, 2 * time.Millisecond
	err = tryLock(file)
	for deadline := time.Now().Add(patience); err == errBusy && time.Now().Before(deadline); err = tryLock(file) {
		time.Sleep(pause)
	}
	return func() { _ = file.Close() }, err == nil
}
