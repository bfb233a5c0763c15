//go:build cgo && unix

package main

import (
	"sync"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	debugging "github.com/letsbuild/letsbuild/solutions/13-debugging"
	classes "github.com/letsbuild/letsbuild/solutions/15-classes"
	blocks "github.com/letsbuild/letsbuild/solutions/16-blocks"
)

var closures *blocks.Runtime

func init() {
	exportVoid("letsbuild_load_blocks", loadBlocks).name = "its start-up"
	for _, name := range []string{"_Block_copy", "objc_retainBlock"} {
		export(name, func(c *caller, a *arguments) heap.Addr { return closures.CopyBlock(c.Thread, a[0]) }).shows(0)
	}
	exportVoid("_Block_release", func(c *caller, a *arguments) { closures.ReleaseBlock(c.Thread, a[0]) }).shows(0)
	exportVoid("_Block_object_assign", func(c *caller, a *arguments) {
		memory.StoreRef(c.Thread, a[0], closures.KeepCapture(c.Thread, captureKind(a[2]), a[1]))
	}).shows(1)
	exportVoid("_Block_object_dispose", func(c *caller, a *arguments) {
		closures.DropCapture(c.Thread, captureKind(a[1]), a[0])
	}).shows(0)
}

// loadBlocks is given the two isas that clang writes in literals.
func loadBlocks(c *caller, a *arguments) {
	stackIsa, globalIsa, others := a[0], a[1], foreignClass
	closures = blocks.Extend(c.Thread, memory, objc, clangsBlocks{})
	for _, class := range []*classes.Class{closures.StackBlock, closures.GlobalBlock, closures.HeapBlock, closures.HeapBlock.Super} {
		classNamed.Store(class.Name, class)
	}
	foreignClass = func(isa heap.Addr) *heap.Class {
		switch isa {
		case stackIsa:
			return closures.StackBlock.Shape()
		case globalIsa:
			return closures.GlobalBlock.Shape()
		}
		return others(isa)
	}
	kinds = append([]kind{{nameBlock, countBlock}, {nameRecord, countRecord}}, kinds...)
	examine = examineBlocksToo
}

var literalLines sync.Map // from a block's code to " at app.m:31"

func nameBlock(ref heap.Addr) string {
	var name string
	switch memory.FindClass(*at[uint64](ref)) {
	case closures.HeapBlock.Shape():
		name = "block"
	case closures.StackBlock.Shape():
		name = "stack block"
	case closures.GlobalBlock.Shape():
		name = "global block"
	default:
		return ""
	}
	code := *at[heap.Addr](ref + blocks.InvokeAt)
	line, ok := literalLines.Load(code)
	if !ok {
		line = lineOf(code)
		literalLines.Store(code, line)
	}
	if line == "" {
		return name
	}
	return name + " at " + line.(string)
}

func countBlock(t *thread.Thread, ref heap.Addr) (count int, counted bool) {
	flags := closures.Flags(t, ref+blocks.FlagsAt)
	return flags.Owners(), flags&blocks.OnHeap != 0
}

// A record has no isa, and forwards to one that forwards to itself.
func nameRecord(ref heap.Addr) string {
	if *at[heap.Addr](ref) == heap.Nil {
		if home := *at[heap.Addr](ref + blocks.ForwardingAt); *at[heap.Addr](home + blocks.ForwardingAt) == home {
			return recordName
		}
	}
	return ""
}

func countRecord(t *thread.Thread, ref heap.Addr) (count int, counted bool) {
	flags := closures.Flags(t, *at[heap.Addr](ref + blocks.ForwardingAt)+blocks.RecordFlagsAt)
	return flags.Owners(), flags&blocks.OnHeap != 0
}

func examineBlocksToo(t *thread.Thread, a heap.Addr) *survivor {
	var (
		s survivor
		d blocks.Descriptor
	)
	switch {
	case lastClassOf(a) == closures.HeapBlock:
		s.name, d = nameBlock(a), closures.Describe(t, a)
		s.owners, _ = countBlock(t, a)
	case memory.Name(a) == recordName:
		s.name, d = recordName, closures.DescribeRecord(t, a)
		s.owners, _ = countRecord(t, a)
	default:
		return examineInstance(t, a)
	}
	for _, claim := range closures.Claims(t, a, d) {
		s.claims = append(s.claims, debugging.Reference{To: claim.To})
	}
	return &s
}
