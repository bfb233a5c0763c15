// Letsbuild is the workbook's one program. It shows the next exercise, checks
// a learner's code, plays scenarios, builds the site and grades a class.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/site/book"
)

func main() { os.Exit(start(book.Embedded)) }

func start(edition func() (*book.Book, error)) (exitCode int) {
	cobra.EnableCommandSorting = false // the help keeps addCommands's order
	// A signal cancels the context rather than ending the process, so that
	// children are killed and the terminal is restored on the way out.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	// A second signal gets the default treatment, should anything be stuck.
	context.AfterFunc(ctx, stop)
	a := newApp(ctx, os.Stdin, os.Stdout, os.Stderr)
	a.book = edition
	return a.run(expandHome(os.Args[1:]))
}
