//go:build cgo && unix

package main

import (
	"debug/dwarf"
	"debug/elf"
	"fmt"
	"os"
	"path"
	"slices"
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
)

// loadedAt is the real address of the symbol letsbuild_support.
var loadedAt heap.Addr

// debugInfo is what clang recorded about the program. Only ELF's is read.
type debugInfo struct {
	lines   *dwarf.Data
	symbols []elf.Symbol
	slide   uint64 // from an address in the file to the real one
}

var readDebugInfo = sync.OnceValue(func() *debugInfo {
	name, err := os.Executable()
	if err != nil {
		return nil
	}
	file, err := elf.Open(name)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	info := new(debugInfo)
	info.symbols, _ = file.Symbols()
	marker := slices.IndexFunc(info.symbols, func(s elf.Symbol) bool { return s.Name == "letsbuild_support" })
	if info.lines, err = file.DWARF(); err != nil || marker < 0 {
		return nil
	}
	info.slide = uint64(loadedAt) - info.symbols[marker].Value
	return info
})

// lineOf returns the file and line of some code, as app.m:31, or "".
func lineOf(code heap.Addr) string {
	info := readDebugInfo()
	if info == nil {
		return ""
	}
	for units := info.lines.Reader(); ; units.SkipChildren() {
		unit, err := units.Next()
		if unit == nil || err != nil {
			return ""
		}
		var line dwarf.LineEntry
		if lines, _ := info.lines.LineReader(unit); lines != nil && lines.SeekPC(uint64(code)-info.slide, &line) == nil && line.Line > 0 {
			return fmt.Sprintf("%s:%d", path.Base(line.File.Name), line.Line)
		}
	}
}

// whereIs returns the line and the function of the call that returns to site, or "".
func whereIs(site heap.Addr) string {
	line := lineOf(site - 1)
	if line == "" {
		return ""
	}
	info := readDebugInfo()
	for _, s := range info.symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && uint64(site-1)-info.slide-s.Value < s.Size {
			return line + ", in " + s.Name
		}
	}
	return line
}
