package sys

import (
	"context"
	"io"
	"os"
	"testing"
)

func TestAContextKillsACommandsDescendants(t *testing.T) {
	if _, err := os.Stat("/proc/thread-self/children"); err != nil {
		t.Skip("the kernel does not list children")
	}
	output, process, err := StartReading("(sleep 3600 & echo started; wait); echo over")
	if err != nil {
		t.Fatal(err)
	}
	defer output.Close()
	io.ReadFull(output, make([]byte, len("started\n")))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if status, err := process.Wait(ctx); err != nil || !status.Signaled {
		t.Errorf("got %+v, %v", status, err)
	}
	if rest, _ := io.ReadAll(output); len(rest) > 0 { // a survivor would hold the pipe open
		t.Errorf("it went on to write %q", rest)
	}
}
