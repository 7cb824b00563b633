package main

import (
	"context"
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/perigee-lua/perigee/lua"
)

// limitSettings are the options that restrain a script.
type limitSettings struct {
	timeout   duration
	maxMemory byteSize
	sandbox   bool
}

func (s *limitSettings) declare(flags *pflag.FlagSet) {
	flags.Var(&s.timeout, "timeout", "stop with status 1 after a time such as 500ms, 10s or 2m")
	flags.Var(&s.maxMemory, "max-memory", "cap Lua's memory at a size such as 512K, 32M or 1G")
	flags.BoolVar(&s.sandbox, "sandbox", false, "allow no files, processes, environment, debug, binary chunks or C modules")
}

func (s *limitSettings) options() []lua.Option {
	options := []lua.Option{lua.WithMaxMemory(int64(s.maxMemory))}
	if s.sandbox {
		options = append(options, lua.WithSandbox())
	}
	return options
}

// A duration is a flag that is zero only if it has not been given.
type duration time.Duration

func (d *duration) Type() string { return "DURATION" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

// Set takes a bare number for seconds.
func (d *duration) Set(value string) error {
	if strings.Trim(value, "0123456789.") == "" {
		value += "s"
	}
	parsed, err := time.ParseDuration(value)
	if *d = duration(parsed); err == nil && parsed <= 0 {
		return errors.New("expected a time above zero")
	}
	return err
}

// A byteSize is a flag that is zero only if it has not been given.
type byteSize int64

func (b *byteSize) Type() string   { return "SIZE" }
func (b *byteSize) String() string { return strconv.FormatInt(int64(*b), 10) }

func (b *byteSize) Set(value string) error {
	unit := strings.TrimLeft(value, "0123456789.")
	n, err := strconv.ParseFloat(strings.TrimSuffix(value, unit), 64)
	n *= bytesIn(strings.ToUpper(unit))
	if err != nil || n < 1 || n >= math.MaxInt64 {
		return errors.New("expected a size such as 32M")
	}
	*b = byteSize(n)
	return nil
}

// bytesIn returns zero for what is no unit.
func bytesIn(unit string) float64 {
	if unit == "" || unit == "B" {
		return 1
	}
	power := strings.IndexByte("KMGT", unit[0]) + 1
	if rest := unit[1:]; power == 0 || rest != "" && rest != "B" && rest != "IB" {
		return 0
	}
	return float64(int64(1) << (10 * power))
}

// A deadline carries out --timeout. It cancels the state's context, so that the run
// fails in the usual way. If the run is held up where that does not reach, such as
// in a C module, it ends the process.
type deadline struct {
	cause  error
	timer  *time.Timer
	ending sync.Mutex // held for good by whoever ends the run
}

const (
	stopPatience  = 200 * time.Millisecond
	flushPatience = 100 * time.Millisecond
)

func (in *interpreter) startDeadline(L *lua.State) *deadline {
	limit := &in.opts.limits.timeout
	if *limit == 0 {
		return nil
	}
	d := &deadline{cause: errors.New("timeout after " + limit.String())}
	ctx, cancel := context.WithCancelCause(context.Background())
	L.SetContext(ctx)
	program, exit := in.report.program, in.host.Exit
	in.host.Exit = func(status int) { // by os.exit, which may have been flushing when the time came
		if d.dismiss() {
			in.abandon(program + ": " + d.cause.Error())
		}
		exit(status)
	}
	terminal, _ := term.GetState(int(os.Stdin.Fd()))
	d.timer = time.AfterFunc(time.Duration(*limit), func() {
		cancel(d.cause)
		time.Sleep(stopPatience)
		d.ending.Lock()
		if terminal != nil { // a prompt may have it
			_ = term.Restore(int(os.Stdin.Fd()), terminal)
		}
		in.abandon(program + ": " + d.cause.Error())
	})
	return d
}

// abandon ends the process from another goroutine than the one that is stuck.
func (in *interpreter) abandon(message string) {
	time.AfterFunc(flushPatience, func() { os.Exit(exitFailure) }) // the output may be what is stuck
	_, _ = os.Stderr.WriteString(message + "\n")
	in.host.FlushAll()
	os.Exit(exitFailure)
}

// dismiss keeps the deadline, which may be nil, from ending the run. It reports
// whether that has come too late, and then only the first time.
func (d *deadline) dismiss() (passed bool) {
	if d == nil || d.timer == nil {
		return false
	}
	passed, d.timer = !d.timer.Stop(), nil
	d.ending.Lock()
	return passed
}
