package sys

import "os"

func keyboardSignals() []os.Signal { return []os.Signal{os.Interrupt} }

// DieOfBrokenPipe does nothing: on Windows the write just fails.
func DieOfBrokenPipe() {}

// wakeReader does nothing: the console ends a read at Ctrl-C by itself.
func wakeReader() {}
