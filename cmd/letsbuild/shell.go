package main

import (
	"io"
	"os"
	"regexp"
	"slices"
)

// takesEscapes reports whether out is a terminal that can show colour and move its cursor.
func takesEscapes(out io.Writer) bool {
	return isTerminal(out) && os.Getenv("TERM") != "dumb" && enableEscapes(out.(*os.File))
}

var homeArgument = regexp.MustCompile(`(?s)^(--[a-z-]+=)?~([/\\].*)?$`)

// expandHome does for a leading ~ what cmd and PowerShell do not, nor bash after "--flag=".
func expandHome(args []string) []string {
	home, err := os.UserHomeDir()
	args = slices.Clone(args)
	for i, arg := range args {
		if match := homeArgument.FindStringSubmatch(arg); match != nil && err == nil {
			args[i] = match[1] + home + match[2]
		}
	}
	return args
}
