package main

import (
	"github.com/spf13/cobra"

	"github.com/letsbuild/letsbuild/cmd/internal/authoring/timing"
)

func newMeasureCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "measure",
		Short:   "Time every comparison on the solutions, and print the charts' data",
		Example: "  letsbuild dev measure    as make bench-data does",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			measured, err := timing.Solutions(a.ctx)
			if err != nil {
				return err
			}
			return a.showJSON(measured)
		},
	}
}
