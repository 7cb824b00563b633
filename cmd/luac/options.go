package main

import (
	"strings"

	"github.com/spf13/pflag"
)

const (
	defaultOutput = "luac.out"
	standardIO    = "-" // as an input or the output
)

type options struct {
	inputs      []string
	output      string
	listLevel   int // how often -l was given
	parseOnly   bool
	strip       bool
	showVersion bool
	onlyVersion bool
	help        bool

	// Each of these asks for a listing.
	withSource, withEffects, asJSON bool
}

func (opts *options) declare(flags *pflag.FlagSet) {
	flags.BoolVar(&opts.withEffects, "explain", false, "list, with each instruction's effect in the program's own names")
	flags.BoolVar(&opts.help, "help", false, "show this help")
	flags.BoolVar(&opts.asJSON, "json", false, "list in full as JSON, for programs")
	flags.BoolVar(&opts.withSource, "source", false, "list, with each source line above its instructions")
	flags.BoolVar(&opts.onlyVersion, "version", false, "show version information")
}

func (opts *options) hasLongListing() bool { return opts.withSource || opts.withEffects || opts.asJSON }
func (opts *options) lists() bool          { return opts.listLevel > 0 || opts.hasLongListing() }

// A usageError is a mistake in the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func usage(program string) string {
	return "usage: " + program + ` [options] [filenames]
Available options are:
  -l       list (use -l -l for full listing)
  -o name  output to file 'name' (default is "` + defaultOutput + `")
  -p       parse only
  -s       strip debug information
  -v       show version information
  --       stop handling options
  -        stop handling options and process stdin
`
}

const moreHelp = `An input may be source text or a binary chunk. Several inputs are combined into
one chunk that runs them in order. "-o -" writes to standard output. With -l or
-p and no input, ` + defaultOutput + ` is read and nothing is written. With --source,
--explain or --json, a chunk is written only if -o names the output.
`

// parse reads options, one to an argument, up to the first file name. It sets the
// long ones through their flags.
func (opts *options) parse(flags *pflag.FlagSet, args []string) (err error) {
	versionsOnly := true
	for len(args) > 0 && strings.HasPrefix(args[0], "-") && args[0] != standardIO {
		option := args[0]
		if args = args[1:]; option == "--" {
			break
		}
		if name, ok := strings.CutPrefix(option, "--"); ok && flags.Lookup(name) != nil {
			err = flags.Set(name, "true")
		} else {
			args, err = opts.apply(option, args)
		}
		if err != nil || opts.help || opts.onlyVersion {
			return err
		}
		versionsOnly = versionsOnly && option == "-v"
	}
	opts.inputs = args
	opts.onlyVersion = opts.showVersion && versionsOnly && len(args) == 0
	return opts.settle()
}

// settle fills in what the command line leaves unsaid.
func (opts *options) settle() error {
	if len(opts.inputs) == 0 && (opts.lists() || opts.parseOnly) {
		opts.inputs, opts.parseOnly = []string{defaultOutput}, true
	}
	switch {
	case opts.output == "":
		opts.output, opts.parseOnly = defaultOutput, opts.parseOnly || opts.hasLongListing()
	case opts.output == standardIO && opts.asJSON && !opts.parseOnly:
		return usageError("'--json' and '-o -' cannot share the standard output")
	}
	return nil
}

// apply acts on one option and returns the arguments that it leaves.
func (opts *options) apply(option string, args []string) ([]string, error) {
	switch option {
	case "-l":
		opts.listLevel++
	case "-o":
		if len(args) == 0 || args[0] == "" || args[0][0] == '-' && args[0] != standardIO {
			return nil, usageError("'-o' needs argument")
		}
		opts.output, args = args[0], args[1:]
	case "-p":
		opts.parseOnly = true
	case "-s":
		opts.strip = true
	case "-v":
		opts.showVersion = true
	default:
		return nil, usageError("unrecognized option '" + option + "'")
	}
	return args, nil
}
