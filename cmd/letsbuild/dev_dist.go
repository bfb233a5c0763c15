package main

import (
	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/authoring/dist"
)

func newDistCommand(a *app) *cobra.Command {
	options := dist.Options{Progress: a.stdout}
	cmd := &cobra.Command{
		Use:     "dist",
		Short:   "Build the release archives and their checksums",
		Example: "  letsbuild dev dist\n  letsbuild dev dist --targets linux/amd64 --release v1.2.0",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			clone, err := findClone()
			if err != nil {
				return err
			}
			if options.Root = clone.Root; options.Out == "" {
				options.Out = clone.Path(".dist")
			}
			return dist.Build(a.ctx, options)
		},
	}
	cmd.Flags().StringVar(&options.Out, "out", "", "the `folder` to write to (default .dist in the clone)")
	cmd.Flags().StringVar(&options.Release, "release", "", "the `version` to stamp (default: what Go reads from git)")
	cmd.Flags().StringSliceVar(&options.Targets, "targets", []string{
		"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64",
	}, "the `systems` to build for")
	return cmd
}
