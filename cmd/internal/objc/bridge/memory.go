//go:build cgo && unix

package main

import (
	"fmt"
	"strings"
	"syscall"
	"unsafe"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
)

// at returns a real address as a pointer.
func at[T any](a heap.Addr) *T { return *(**T)(unsafe.Pointer(&a)) }

// addressOf undoes at. Go's collector moves nothing, but the caller must keep p alive.
func addressOf[T any](p *T) heap.Addr { return heap.Addr(uintptr(unsafe.Pointer(p))) }

// constantText returns the C string at a, which must never change, without copying it.
func constantText(a heap.Addr) string {
	length := 0
	for a != heap.Nil && *at[byte](a + heap.Addr(length)) != 0 {
		length++
	}
	return unsafe.String(at[byte](a), length)
}

// text returns a copy of the C string at a. Null gives "".
func text(a heap.Addr) string { return strings.Clone(constantText(a)) }

// A program with classes or blocks makes some objects itself, and replaces these.
var (
	foreignClass = func(heap.Addr) *heap.Class { return nil }
	freeForeign  = func(heap.Addr) bool { return false }
)

// newHeap reserves addresses. The system supplies pages as they are first used.
func newHeap() *heap.Heap {
	const (
		words = heap.HostedWords * heap.WordSize
		size  = heap.HostAlignment + words + heap.HostedWords
	)
	region, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON|syscall.MAP_NORESERVE)
	if err != nil {
		panic(misuse(fmt.Sprintf("cannot reserve %d GB of addresses for the heap: %v", size>>30, err)))
	}
	base := (addressOf(&region[0]) + heap.HostAlignment - 1) &^ (heap.HostAlignment - 1)
	return heap.NewHosted(heap.Host{
		Words: unsafe.Slice(at[uint64](base), heap.HostedWords),
		Base:  base,
		Live:  unsafe.Slice(at[bool](base+words), heap.HostedWords),
		Word:  at[uint64],
		Free:  func(a heap.Addr) bool { return freeForeign(a) },
		Class: func(isa uint64) *heap.Class { return foreignClass(heap.Addr(isa)) },
	})
}
