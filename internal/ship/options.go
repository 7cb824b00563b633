package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A command is what the templates know of a program.
type command struct {
	Name    string
	Options []option
}

type option struct {
	Flag     string // with its dashes
	Value    string // the name of its value, or the choices between bars
	Optional bool   // the value may be left out
	Help     string
}

var (
	shortOption = regexp.MustCompile(`^  (-[-\w]?)(?: (\S+))?  +(.+)$`)
	longOption  = regexp.MustCompile(`^ +(--[-\w]+)(?: ([^\s\[]+))?(\[=\S*\])?  +(.+)$`)
)

// parseHelp fails on an option that it cannot read, so that none is left out unnoticed.
func parseHelp(name, help string) (command, error) {
	c := command{Name: name}
	for _, line := range strings.Split(strings.ReplaceAll(help, "\r", ""), "\n") {
		if m := shortOption.FindStringSubmatch(line); m != nil {
			c.Options = append(c.Options, option{m[1], m[2], false, m[3]})
		} else if m := longOption.FindStringSubmatch(line); m != nil {
			c.Options = append(c.Options, option{m[1], m[2], m[3] != "", m[4]})
		} else if strings.HasPrefix(line, " ") && strings.HasPrefix(strings.TrimSpace(line), "-") {
			return c, fmt.Errorf("cannot read this line of %s --help: %q", name, line)
		}
	}
	return c, nil
}

// Offered returns each option once, without the two that only end the options.
func (c command) Offered() []option {
	named := slices.DeleteFunc(slices.Clone(c.Options), func(o option) bool { return o.Name() == "" })
	return slices.CompactFunc(named, func(a, b option) bool { return a.Flag == b.Flag })
}

func (o option) Name() string { return strings.TrimLeft(o.Flag, "-") }
func (o option) IsLong() bool { return strings.HasPrefix(o.Flag, "--") }

// NeedsValue reports whether the next argument is the value, unless one is attached.
func (o option) NeedsValue() bool { return o.Value != "" && !o.Optional }

func (o option) TakesFile() bool { return strings.EqualFold(o.Value, "file") || o.Value == "name" }

// Choices returns the possible values between spaces, if they are few.
func (o option) Choices() string {
	if !strings.Contains(o.Value, "|") {
		return ""
	}
	return strings.ReplaceAll(o.Value, "|", " ")
}
