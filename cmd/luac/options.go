package main

import "strings"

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
	longOption  string // the name of the one that ended the scan
}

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
-p and no input, ` + defaultOutput + ` is read and nothing is written.
`

// parseOptions reads options, one to an argument, up to the first file name.
func parseOptions(args []string, isLongOption func(name string) bool) (options, error) {
	opts := options{output: defaultOutput}
	versionsOnly := true
	for len(args) > 0 && strings.HasPrefix(args[0], "-") && args[0] != standardIO {
		option := args[0]
		if args = args[1:]; option == "--" {
			break
		}
		if name, ok := strings.CutPrefix(option, "--"); ok && isLongOption(name) {
			return options{longOption: name, showVersion: name == "version", onlyVersion: true}, nil
		}
		var err error
		if args, err = opts.apply(option, args); err != nil {
			return opts, err
		}
		versionsOnly = versionsOnly && option == "-v"
	}
	opts.inputs = args
	opts.onlyVersion = opts.showVersion && versionsOnly && len(args) == 0
	if len(args) == 0 && (opts.listLevel > 0 || opts.parseOnly) {
		opts.inputs, opts.parseOnly = []string{defaultOutput}, true
	}
	return opts, nil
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
