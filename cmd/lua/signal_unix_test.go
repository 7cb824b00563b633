//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A job is a running command whose input stays open and empty.
type job struct {
	*testing.T
	cmd    *exec.Cmd
	stdout *bufio.Reader
	stderr bytes.Buffer
}

func start(t *testing.T, cmd *exec.Cmd) *job {
	j := &job{T: t, cmd: cmd}
	cmd.Stderr = &j.stderr
	_, err := cmd.StdinPipe()
	must(t, err)
	stdout, err := cmd.StdoutPipe()
	must(t, err)
	j.stdout = bufio.NewReader(stdout)
	must(t, cmd.Start())
	return j
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (j *job) interruptAfter(line string) {
	j.Helper()
	got, _ := j.stdout.ReadString('\n')
	check(j.T, got, line+"\n")
	must(j.T, j.cmd.Process.Signal(os.Interrupt))
}

// letReadBegin comes before a Ctrl-C at the prompt, which is caught only once the prompt waits.
func letReadBegin() { time.Sleep(200 * time.Millisecond) }

// wait returns the rest of the output, and how the process ended.
func (j *job) wait() (stdout, ending string) {
	rest, _ := io.ReadAll(j.stdout)
	_ = j.cmd.Wait()
	return string(rest), j.cmd.ProcessState.String()
}

// throughShell has a shell command start cmd, which it knows as "$@".
func throughShell(cmd *exec.Cmd, script string) *exec.Cmd {
	cmd.Args = append([]string{"sh", "-c", script, "sh", cmd.Path}, cmd.Args[1:]...)
	cmd.Path = "/bin/sh"
	return cmd
}

func TestCtrlCIsAnError(t *testing.T) {
	for name, program := range map[string]string{
		"loop":           "print 'go' while true do end",
		"tail calls":     "local function f() return f() end print 'go' f()",
		"read":           "print 'go' io.read() print 'too far'",
		"busy coroutine": "coroutine.wrap(function() print 'go' while true do end end)()",
		"finalizers": `local slow = {__gc = function() for i = 1, 1e5 do end end}
			print 'go'
			while true do setmetatable({}, slow) collectgarbage() end`,
		"scheduler": `local co = coroutine.create(function()
				print 'go'
				while true do for i = 1, 1e5 do end coroutine.yield() end
			end)
			while true do coroutine.resume(co) end`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			j := start(t, command(t, "-e", "x = setmetatable({}, {__gc = function() print 'closed' end})", "-e", program))
			j.interruptAfter("go")
			stdout, ending := j.wait()
			check(t, stdout+ending, "closed\nexit status 1")
			if stderr := j.stderr.String(); strings.Count(stderr, "interrupted!\nstack traceback:") != 1 {
				t.Errorf("stderr is %q", stderr)
			}
		})
	}
}

const survivesOneCtrlC = "pcall(function() print 'first' while true do end end) print 'second' while true do end"

func TestSecondCtrlCKills(t *testing.T) {
	j := start(t, command(t, "-e", survivesOneCtrlC))
	j.interruptAfter("first")
	j.interruptAfter("second")
	_, ending := j.wait()
	check(t, ending, "signal: interrupt")
}

func TestSecondCtrlCEndsABackgroundJob(t *testing.T) {
	j := start(t, throughShell(command(t, "-e", survivesOneCtrlC), `trap '' INT; exec "$@"`))
	j.interruptAfter("first")
	j.interruptAfter("second")
	_, ending := j.wait()
	check(t, ending, "exit status 130")
}

func TestCtrlCBetweenCallsKills(t *testing.T) {
	j := start(t, command(t, "-e", "x = setmetatable({}, {__gc = function() print 'closing' io.read() end})"))
	j.interruptAfter("closing")
	_, ending := j.wait()
	check(t, ending, "signal: interrupt")
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	r, w, err := os.Pipe()
	must(t, err)
	defer w.Close()
	r.Close()
	cmd := command(t, "-e", "while true do print 'y' end")
	cmd.Stdout = w
	check(t, finish(t, cmd).Stderr, "")
	check(t, cmd.ProcessState.Sys().(syscall.WaitStatus).Signal(), syscall.SIGPIPE)
}

func TestFullDiskIsForTheScriptToNotice(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip("this system has no full device:", err)
	}
	defer full.Close()
	cmd := command(t, "-e", "print(1) io.write(2) io.stderr:write((select(2, io.flush()))) io.write(3)")
	cmd.Stdout = full
	check(t, finish(t, cmd), outcome{Stderr: "No space left on device"})
}

func TestClosedDescriptorsAreNotReused(t *testing.T) {
	const program = `local f = io.open("f", "w+") print "stray" f:seek "set" io.stderr:write(#f:read "a", tostring(io.read()))`
	check(t, finish(t, throughShell(command(t, "-e", program), `exec "$@" <&- >&-`)), outcome{Stderr: "0nil"})
}
