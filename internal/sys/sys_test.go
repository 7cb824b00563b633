package sys

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
)

func TestErrorTexts(t *testing.T) {
	_, missing := Open(t.TempDir()+"/missing", os.O_RDONLY)
	for _, c := range []struct {
		err    error
		text   string
		number int
	}{
		{missing, "No such file or directory", 2},
		{ErrBadFile, "Bad file descriptor", 9},
		{&os.PathError{Err: ErrInvalid}, "Invalid argument", 22},
		{errors.New("from the host"), "from the host", 5},
	} {
		if text, number := Strerror(c.err), Errno(c.err); text != c.text || number != c.number {
			t.Errorf("got %q and %d, want %q and %d", text, number, c.text, c.number)
		}
	}
}

func TestTempNameCanBeRenamedAndRemoved(t *testing.T) {
	name, err := TempName()
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(Rename(name+"\x00ignored", name+".new"), Remove(name+".new")); err != nil {
		t.Error(err)
	}
	if err := Remove(name); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("removing the old name: %v", err)
	}
}

func TestCommands(t *testing.T) {
	if status, err := Execute(t.Context(), "exit 3"); err != nil || status != (ExitStatus{Code: 3}) {
		t.Errorf("exit 3: %v, %v", status, err)
	}
	pipe, process, err := StartReading("echo hello")
	if err != nil {
		t.Fatal(err)
	}
	output, _ := io.ReadAll(pipe)
	pipe.Close()
	if status, _ := process.Wait(context.Background()); !status.Success() || strings.TrimSpace(string(output)) != "hello" {
		t.Errorf("echo: %v, %q", status, output)
	}
}
