package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// options is a command line, understood.
type options struct {
	argv   []string
	script int // where the script's name is in argv, or zero
	steps  []step

	scriptIsStdin bool
	interactive   bool
	showVersion   bool
	ignoreEnv     bool

	jit    jitSettings
	limits limitSettings
	tools  toolSettings

	help        bool
	onlyVersion bool
}

// A step is an option whose place among the others matters.
type step struct {
	kind     stepKind
	argument string
}

// A stepKind is the letter of the option.
type stepKind byte

const (
	stepExecute  stepKind = 'e'
	stepRequire  stepKind = 'l'
	stepWarnings stepKind = 'W'
)

func usage(program string) string {
	return "usage: " + program + ` [options] [script [args]]
Available options are:
  -e stat   execute string 'stat'
  -i        enter interactive mode after executing 'script'
  -l mod    require library 'mod' into global 'mod'
  -l g=mod  require library 'mod' into global 'g'
  -v        show version information
  -E        ignore environment variables
  -W        turn warnings on
  --        stop handling options
  -         stop handling options and execute stdin
`
}

const moreHelp = `With no script, -e or -v, lua prompts for statements at a terminal and otherwise
runs its standard input. Arguments after the script go to the table 'arg'.

Environment (a name with _5_4 added takes precedence):
  LUA_INIT   code to run first, or @ and the name of a file
  LUA_PATH   where 'require' looks for Lua modules; ";;" is the default path
  LUA_CPATH  the same for C modules
PERIGEE_JIT gives the default for --jit.
`

// parse reads options, one to an argument, up to the script's name. It sets the
// long ones through their flags.
func (opts *options) parse(flags *pflag.FlagSet) error {
	rest := opts.argv[1:]
	for len(rest) > 0 && strings.HasPrefix(rest[0], "-") {
		if opts.scriptIsStdin = rest[0] == "-"; opts.scriptIsStdin {
			break
		}
		option := rest[0]
		if rest = rest[1:]; option == "--" {
			break
		}
		var err error
		if strings.HasPrefix(option, "--") {
			rest, err = takeLong(flags, option, rest)
		} else {
			rest, err = opts.takeShort(option, rest)
		}
		if err != nil {
			return err
		}
	}
	if len(rest) > 0 {
		opts.script = len(opts.argv) - len(rest)
	}
	return nil
}

// takeShort acts on one of the reference's options, and returns the arguments that it leaves.
func (opts *options) takeShort(option string, rest []string) ([]string, error) {
	switch kind, argument := stepKind(option[1]), option[2:]; {
	case kind == stepExecute || kind == stepRequire:
		if argument == "" {
			if len(rest) == 0 || strings.HasPrefix(rest[0], "-") {
				return nil, missingArgument(option)
			}
			argument, rest = rest[0], rest[1:]
		}
		opts.steps = append(opts.steps, step{kind, argument})
	case option == "-W":
		opts.steps = append(opts.steps, step{kind: stepWarnings})
	case option == "-i":
		opts.interactive, opts.showVersion = true, true
	case option == "-v":
		opts.showVersion = true
	case option == "-E":
		opts.ignoreEnv = true
	default:
		return nil, unrecognized(option)
	}
	return rest, nil
}

// takeLong is takeShort for --name, --name=value and, if the value is not optional, --name value.
func takeLong(flags *pflag.FlagSet, option string, rest []string) ([]string, error) {
	name, value, hasValue := strings.Cut(option[2:], "=")
	switch flag := flags.Lookup(name); {
	case flag == nil:
		return nil, unrecognized(option)
	case hasValue:
	case flag.NoOptDefVal != "":
		value = flag.NoOptDefVal
	case len(rest) == 0:
		return nil, missingArgument(option)
	default:
		value, rest = rest[0], rest[1:]
	}
	if flags.Set(name, value) != nil {
		return nil, fmt.Errorf("invalid argument '%s' for '--%s'", value, name)
	}
	return rest, nil
}

func unrecognized(option string) error    { return fmt.Errorf("unrecognized option '%s'", option) }
func missingArgument(option string) error { return fmt.Errorf("'%s' needs argument", option) }

// defaultsToStdin reports whether the command line names nothing to do.
func (opts *options) defaultsToStdin() bool {
	executes := slices.ContainsFunc(opts.steps, func(s step) bool { return s.kind == stepExecute })
	return opts.script == 0 && !executes && !opts.showVersion
}
