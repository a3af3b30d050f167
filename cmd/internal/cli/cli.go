// Package cli is what all of Miter's commands share: the flags --json, --threads
// and --force, exit statuses, Ctrl-C, the guard on output files, warnings and
// progress.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/miter/miter/internal/files/safefile"
)

// Exit statuses.
const (
	statusDone        = 0
	statusFailed      = 1
	statusUsage       = 2
	statusInterrupted = 130
)

// App is one run of a program: its streams and the flags of every command.
type App struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	JSON           bool
	Force          bool

	name    string
	threads int
	started bool // the command line was understood, and a command has begun
	bar     *progress
}

// A Program builds the root command, with its subcommands, for one run. Commands
// work in RunE, and take their context from cmd.Context.
type Program func(*App) *cobra.Command

// ErrReported ends a command with status 1 and no further message.
var ErrReported = errors.New("the failure has been reported")

// Main runs the program on the process's arguments, and exits. Ctrl-C removes
// unfinished files and cancels the command's context; a command that does not
// notice is ended a moment later.
func (p Program) Main() {
	name := filepath.Base(os.Args[0])
	superviseIfLimited(name)
	prepareMemory(os.Args[1:])
	go watchMemory(name)
	// The handler is in place before any file is made.
	interrupt := make(chan os.Signal, 1)
	signal.Notify(interrupt, os.Interrupt, syscall.SIGTERM)
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		<-interrupt
		cancel() // first, so that a write which Abandon fails is known as interrupted
		safefile.Abandon()
		time.Sleep(500 * time.Millisecond)
		fmt.Fprintln(os.Stderr, "\ninterrupted")
		os.Exit(statusInterrupted)
	}()
	os.Exit(p.Run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// Run runs the program on args, and returns its exit status.
func (p Program) Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	app := &App{Stdin: os.Stdin, Stdout: stdout, Stderr: stderr}
	root := p(app)
	app.configure(root)
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	cmd, err := root.ExecuteContextC(ctx)
	app.endProgress()

	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return statusDone
	case ctx.Err() != nil:
		fmt.Fprintf(stderr, "%s: interrupted\n", app.name)
		return statusInterrupted
	case errors.Is(err, ErrReported):
		return statusFailed
	case misused || !app.started:
		fmt.Fprintf(stderr, "%s: %v\nSee '%s --help'.\n", app.name, err, cmd.CommandPath())
		return statusUsage
	}
	fmt.Fprintf(stderr, "%s: %v\n", app.name, err)
	return statusFailed
}

// helpTemplate puts the example first, where a reader in a hurry looks.
const helpTemplate = `{{if .HasExample}}Example:
{{.Example}}

{{end}}{{with (or .Long .Short)}}{{. | trimTrailingWhitespaces}}

{{end}}Usage:
  {{if .HasAvailableSubCommands}}{{.CommandPath}} COMMAND

Commands:{{range .Commands}}{{if .IsAvailableCommand}}
  {{rpad .Name .NamePadding}} {{.Short}}{{end}}{{end}}{{else}}{{.UseLine}}{{end}}{{if .HasAvailableLocalFlags}}

Flags:
{{.LocalFlags.FlagUsages | withoutEmptyLists | trimTrailingWhitespaces}}{{end}}{{if .HasAvailableInheritedFlags}}

Flags of every command:
{{.InheritedFlags.FlagUsages | trimTrailingWhitespaces}}{{end}}
`

func init() {
	// Package pflag takes "[]" for no default only in lists of its own types.
	cobra.AddTemplateFunc("withoutEmptyLists", func(usage string) string { return strings.ReplaceAll(usage, " (default [])", "") })
}

func (a *App) configure(root *cobra.Command) {
	a.name = root.Name()
	root.Version = version()
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetOut(a.Stdout)
	root.SetErr(a.Stderr)
	root.SetHelpTemplate(helpTemplate)
	root.SetFlagErrorFunc(hintAtFlag)
	flags := root.PersistentFlags()
	flags.BoolVar(&a.JSON, "json", false, "print one JSON object in place of the summary")
	flags.BoolVar(&a.Force, "force", false, "let the output replace the input")
	flags.IntVar(&a.threads, "threads", 0, "use at most `N` cores (default all)")
	a.wrap(root)
	addCompletion(root)
}

// wrap gives cmd and those below it the common start and end.
func (a *App) wrap(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		a.wrap(sub)
	}
	run := cmd.RunE
	if run == nil {
		cmd.Args, cmd.RunE = cobra.ArbitraryArgs, needsCommand
		cmd.FParseErrWhitelist.UnknownFlags = true // the mistyped command matters more than its flags
		return
	}
	if check := cmd.Args; check != nil {
		cmd.Args = func(cmd *cobra.Command, args []string) error {
			if err := check(cmd, args); err != nil {
				return fmt.Errorf("%w; the form is: %s", err, strings.TrimSuffix(cmd.UseLine(), " [flags]"))
			}
			return nil
		}
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if a.threads < 0 {
			return Usagef("--threads must be 1 or more, not %d", a.threads)
		} else if a.threads > 0 {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(min(a.threads, 1024)))
		}
		a.started = true
		if os.Getenv("MITER_TRACE") == "" {
			defer func() {
				if r := recover(); r != nil {
					err = fmt.Errorf("internal error: %v\nPlease report it with the input; MITER_TRACE=1 shows where it happened", r)
				}
			}()
		}
		return run(cmd, args)
	}
}

// release is set by the linker in a release build.
var release string

func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
