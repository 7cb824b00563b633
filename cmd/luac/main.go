// Luac compiles Lua 5.4 source files to a binary chunk, and lists bytecode.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/perigee-lua/perigee/internal/source"
	"github.com/perigee-lua/perigee/internal/version"
)

func main() { os.Exit(run(os.Args, os.Stdin, os.Stdout, os.Stderr)) }

// run is the whole command. It returns the exit status.
func run(argv []string, stdin io.Reader, stdout, stderr io.Writer) int {
	program, args := "luac", argv[min(1, len(argv)):]
	if len(argv) > 0 && argv[0] != "" {
		program = argv[0]
	}
	cmd := newCommand(program)
	cmd.SetIn(stdin)
	cmd.SetOut(stdout)
	cmd.SetErr(stderr)
	// After "--" cobra takes no file name for one of its own commands.
	cmd.SetArgs(append([]string{"--"}, args...))
	if err := cmd.Execute(); err != nil {
		report(stderr, program, err)
		return 1
	}
	return 0
}

func newCommand(program string) *cobra.Command {
	cobra.MousetrapHelpText = ""
	opts := new(options)
	cmd := &cobra.Command{
		Use:                "luac [options] [filenames]",
		Short:              "Compile Lua 5.4 source files to a binary chunk, or list their bytecode.",
		Args:               cobra.ArbitraryArgs,
		DisableFlagParsing: true, // luac's options do not follow cobra's rules
		SilenceErrors:      true,
		SilenceUsage:       true,
		RunE:               func(cmd *cobra.Command, args []string) error { return execute(cmd, opts, args[1:]) },
	}
	opts.declare(cmd.Flags())
	cmd.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		cmd.Print(cmd.Short, "\n\n", usage(program))
		cmd.Print("Long options:\n", cmd.Flags().FlagUsages(), "\n", moreHelp)
	})
	return cmd
}

func execute(cmd *cobra.Command, opts *options, args []string) error {
	switch err := opts.parse(cmd.Flags(), args); {
	case err != nil:
		return err
	case opts.help:
		return cmd.Help()
	case opts.showVersion || opts.onlyVersion:
		cmd.Println(version.Banner)
	}
	if opts.onlyVersion {
		return nil
	}
	if len(opts.inputs) == 0 {
		return usageError("no input files given")
	}
	return compile(opts, cmd.InOrStdin(), cmd.OutOrStdout())
}

func report(stderr io.Writer, program string, err error) {
	fmt.Fprintf(stderr, "%s: %v\n", program, err)
	if hint := source.Hint(err); hint != "" {
		fmt.Fprintf(stderr, "%s: %s\n", program, hint)
	}
	if _, ok := errors.AsType[usageError](err); ok {
		fmt.Fprint(stderr, usage(program))
	}
}
