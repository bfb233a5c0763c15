package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/execute/driver"
	"github.com/letsbuild/letsbuild/cmd/internal/execute/gobuild"
	"github.com/letsbuild/letsbuild/cmd/internal/objc"
	"github.com/letsbuild/letsbuild/cmd/internal/screen"
)

const runtimeChapter = 12

func newObjcCommand(a *app) *cobra.Command {
	var (
		reference, trace bool
		level            string
	)
	cmd := &cobra.Command{
		Use:   "objc FILE.m",
		Short: "Run an Objective-C program on your runtime",
		Long: `Compile an Objective-C program with clang and ARC, link it with your chapter 12,
and run it. The program has no classes; "letsbuild.h" gives it objects.

The exit code is the program's own, or 1 if it cannot be built or misuses memory.`,
		Example: `  letsbuild objc chapters/14-real-objective-c/examples/weak.m
  letsbuild objc weak.m --trace -O2 --reference`,
		Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if !slices.Contains([]string{"0", "1", "2", "3", "s"}, level) {
				return usageErrorf("-O%s is not an optimisation level; use 0, 1, 2, 3 or s", level)
			}
			if _, err := os.ReadFile(args[0]); err != nil {
				if cause, ok := errors.AsType[*fs.PathError](err); ok {
					err = cause.Err
				}
				return usageErrorf("cannot read %s: %w", args[0], err)
			}
			if err := objc.CheckTools(); err != nil {
				return err
			}
			program, err := objc.Compile(a.ctx, args[0], level, a.stderr)
			if err != nil {
				return err
			}
			defer program.Close()
			archive, err := a.buildRuntime(reference)
			if err != nil {
				return err
			}
			defer archive.Close()
			if err := program.Link(a.ctx, archive); err != nil {
				return err
			}
			code, err := program.Run(a.ctx, trace, a.stdin, a.stdout, a.stderr)
			if err != nil {
				return err
			}
			return exitWith(code)
		},
	}
	cmd.Flags().BoolVar(&reference, "reference", false, "use the book's solutions instead of your code")
	cmd.Flags().BoolVar(&trace, "trace", false, "print each call to the runtime, with the object's name and count")
	cmd.Flags().StringVarP(&level, "optimise", "O", "0", "clang's optimisation `level`")
	return cmd
}

func (a *app) buildRuntime(reference bool) (*driver.Program, error) {
	b, err := a.book()
	if err != nil {
		return nil, err
	}
	if !reference {
		var archive *driver.Program
		err := a.withLearnersCode(b.Chapter(runtimeChapter), func(_ screen.View, module gobuild.Module) (err error) {
			archive, err = objc.BuildRuntime(a.ctx, module)
			return err
		})
		return archive, err
	}
	module, err := driver.Solved(b, runtimeChapter)
	if err != nil {
		return nil, fmt.Errorf("preparing the solutions: %w", err)
	}
	module.OnSlowBuild = sync.OnceFunc(func() { a.notef("%s\n", screen.SlowBuild) })
	return objc.BuildRuntime(a.ctx, module)
}
