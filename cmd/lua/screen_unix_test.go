//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/term"
)

const screenColumns = 100

// A screen is as much of a terminal emulator as the line editor needs. It has no bottom.
type screen struct {
	rows        [][]rune
	row, column int
}

var screenToken = regexp.MustCompile(`(?s)\x1b\[[0-9?;]*[a-zA-Z]|.`)

// render returns what output leaves on a screen, with "|" before the cursor.
func render(output string) string {
	s := screen{rows: make([][]rune, 1)}
	for _, token := range screenToken.FindAllString(output, -1) {
		s.apply(token)
	}
	s.extend(s.column)
	s.rows[s.row] = slices.Insert(s.rows[s.row], s.column, '|')
	var text strings.Builder
	for _, row := range s.rows {
		text.WriteString(strings.TrimRight(string(row), " ") + "\n")
	}
	return strings.TrimRight(text.String(), "\n")
}

func (s *screen) apply(token string) {
	switch control, isControl := strings.CutPrefix(token, "\x1b["); {
	case isControl:
		s.control(control)
	case token == "\r":
		s.column = 0
	case token == "\n":
		s.row++
	case token == "\b":
		s.column = max(min(s.column, screenColumns-1)-1, 0)
	case token == "\t":
		s.column += 8 - s.column%8
	case token != "\a":
		s.put([]rune(token)[0])
	}
}

func (s *screen) control(sequence string) {
	s.extend(s.column)
	switch count, _ := strconv.Atoi(sequence[:len(sequence)-1]); {
	case sequence == "A":
		s.row = max(s.row-1, 0)
	case sequence == "H":
		s.row, s.column = 0, 0
	case sequence == "J":
		s.rows = append(s.rows[:s.row], s.rows[s.row][:s.column])
	case sequence == "2J":
		s.rows = nil
	case sequence == "2K":
		s.rows[s.row] = nil
	case strings.HasSuffix(sequence, "C"):
		s.column = min(s.column+count, screenColumns-1)
	}
}

func (s *screen) put(r rune) {
	if s.column >= screenColumns {
		s.row, s.column = s.row+1, 0
	}
	s.extend(s.column + 1)
	s.rows[s.row][s.column] = r
	s.column++
}

// extend makes the cursor's row exist, with at least so many columns.
func (s *screen) extend(columns int) {
	for len(s.rows) <= s.row {
		s.rows = append(s.rows, nil)
	}
	for len(s.rows[s.row]) < columns {
		s.rows[s.row] = append(s.rows[s.row], ' ')
	}
}

// A sitting is the command at a pseudo-terminal.
type sitting struct {
	*testing.T
	cmd      *exec.Cmd
	terminal *os.File
	settings string // of the terminal, before the command started
	arrivals chan string
	output   string
}

// sit starts the command with a value of TERM, and waits for its first prompt.
func sit(t *testing.T, kind string, env ...string) *sitting {
	return sitAt(t, command(t), banner+"> |", kind, env...)
}

func sitAt(t *testing.T, cmd *exec.Cmd, firstPrompt, kind string, env ...string) *sitting {
	terminal, device, err := pty.Open()
	must(t, err)
	t.Cleanup(func() { terminal.Close() })
	defer device.Close()
	must(t, pty.Setsize(terminal, &pty.Winsize{Rows: 50, Cols: screenColumns}))
	s := &sitting{T: t, cmd: cmd, terminal: terminal, arrivals: make(chan string)}
	s.settings = s.currentSettings()
	s.cmd.Env = append(append(s.cmd.Env, "TERM="+kind), env...)
	s.cmd.Stdin, s.cmd.Stdout, s.cmd.Stderr = device, device, device
	s.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	must(t, s.cmd.Start())
	t.Cleanup(func() { _ = s.cmd.Wait() })
	go s.listen()
	s.expect(firstPrompt)
	return s
}

func (s *sitting) currentSettings() string {
	state, err := term.GetState(int(s.terminal.Fd()))
	must(s.T, err)
	return fmt.Sprint(*state)
}

func (s *sitting) listen() {
	defer close(s.arrivals)
	for block := make([]byte, 1<<16); ; {
		n, err := s.terminal.Read(block)
		if err != nil {
			return
		}
		select {
		case s.arrivals <- string(block[:n]):
		case <-s.Context().Done():
			return
		}
	}
}

// press sends keys, then waits until the screen ends with the given text.
func (s *sitting) press(keys, ending string) {
	s.Helper()
	_, err := s.terminal.WriteString(keys)
	must(s.T, err)
	s.expect(ending)
}

func (s *sitting) expect(ending string) {
	s.Helper()
	stuck := time.After(hangLimit)
	for !strings.HasSuffix(render(s.output), ending) {
		var open bool
		var more string
		select {
		case more, open = <-s.arrivals:
		case <-stuck:
		}
		if s.output += more; !open {
			s.Fatalf("the screen does not end with\n%s\nbut is\n%s", ending, render(s.output))
		}
	}
}

// expectEnd checks how the process ends, and that it leaves the terminal as it found it.
func (s *sitting) expectEnd(ending string) {
	s.Helper()
	for more := range s.arrivals {
		s.output += more
	}
	_ = s.cmd.Wait()
	check(s.T, s.cmd.ProcessState.String(), ending)
	check(s.T, s.currentSettings(), s.settings)
}
