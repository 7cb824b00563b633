// Lua runs Lua 5.4 programs, with the command line of the reference interpreter.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/perigee-lua/perigee/internal/capi"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/version"
)

// Exit statuses, unless the script chooses its own.
const (
	exitSuccess = 0
	exitFailure = 1
)

func main() {
	host := stdlib.NewHost()
	capi.Enable(host)
	profileUntilExit(host)
	status := run(os.Args, host)
	host.FlushAll()
	host.Exit(status)
}

// run is the whole command. It returns the exit status.
func run(argv []string, host *stdlib.Host) int {
	if len(argv) == 0 {
		argv = []string{""}
	}
	report := &reporter{program: programName(argv), out: host.Stderr}
	opts, status := &options{argv: argv}, exitFailure
	cmd := newCommand(report.program, opts)
	cmd.SetOut(host.Stdout)
	cmd.SetErr(host.Stderr)
	// Cobra never sees the arguments: it would take a script named "completion"
	// for a command of its own.
	cmd.SetArgs([]string{})
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := opts.parse(cmd.Flags()); err != nil {
			return err
		}
		status = execute(cmd, opts, host, report)
		return nil
	}
	if err := cmd.Execute(); err != nil {
		report.usage(err)
	}
	return status
}

func programName(argv []string) string {
	if argv[0] == "" {
		return "lua"
	}
	return argv[0]
}

// newCommand describes the command, and declares its long options.
func newCommand(program string, opts *options) *cobra.Command {
	cobra.MousetrapHelpText = ""
	cmd := &cobra.Command{
		Use:                "lua [options] [script [args]]",
		Short:              "Run a Lua 5.4 program, or read statements at a prompt.",
		DisableFlagParsing: true, // lua's options do not follow cobra's rules
		SilenceErrors:      true,
		SilenceUsage:       true,
	}
	cmd.Flags().BoolVar(&opts.help, "help", false, "show this help")
	cmd.Flags().BoolVar(&opts.onlyVersion, "version", false, "show version information and exit")
	opts.jit.declare(cmd.Flags())
	opts.limits.declare(cmd.Flags())
	opts.tools.declare(cmd.Flags())
	cmd.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		cmd.Print(cmd.Short, "\n\n", usage(program))
		cmd.Print("Long options:\n", cmd.Flags().FlagUsages(), "\n", moreHelp)
	})
	return cmd
}

func execute(cmd *cobra.Command, opts *options, host *stdlib.Host, report *reporter) int {
	switch {
	case opts.help:
		cmd.HelpFunc()(cmd, nil)
	case opts.onlyVersion:
		cmd.Println(version.Banner)
	case !interpret(opts, host, report):
		return exitFailure
	}
	return exitSuccess
}
