package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/perigee-lua/perigee/internal/jit"
	"github.com/perigee-lua/perigee/internal/jit/disasm"
	"github.com/perigee-lua/perigee/internal/sys"
)

const jitVariable = "PERIGEE_JIT"

// jitSettings are the options for native code.
type jitSettings struct {
	mode choice
	log  choice
}

// The modes are in the order of jit.Mode.
var (
	jitModes  = []string{"on", "off", "eager"}
	jitDetail = []string{"events", "ir", "asm", "all"}
)

func (s *jitSettings) declare(flags *pflag.FlagSet) {
	s.mode.allowed, s.log.allowed = jitModes, jitDetail
	flags.Var(&s.mode, "jit", "compile hot code to native code (the default), never, or at once")
	flags.Var(&s.log, "jit-log", "report on standard error what is compiled, and why code is left")
	flags.Lookup("jit-log").NoOptDefVal = "events"
}

func (s *jitSettings) options(ignoreEnv bool, log io.Writer) (jit.Options, error) {
	if value, _ := sys.Getenv(jitVariable); s.mode.value == "" && value != "" && !ignoreEnv {
		if err := s.mode.Set(value); err != nil {
			return jit.Options{}, fmt.Errorf("invalid value '%s' for %s (%w)", value, jitVariable, err)
		}
	}
	detail := s.log.value
	options := jit.Options{Mode: jit.Mode(max(slices.Index(jitModes, s.mode.value), 0)), LogIR: detail == "ir" || detail == "all"}
	if detail != "" {
		options.Log = log
	}
	if detail == "asm" || detail == "all" {
		options.Disassemble = disasm.List
	}
	return options, nil
}

// A choice is a flag that takes one of a few words.
type choice struct {
	allowed []string
	value   string
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.allowed, "|") }

func (c *choice) Set(value string) error {
	if !slices.Contains(c.allowed, value) {
		return fmt.Errorf("expected %s", c.Type())
	}
	c.value = value
	return nil
}
