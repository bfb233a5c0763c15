package blocks

import (
	"fmt"

	"github.com/letsbuild/letsbuild/go-test-harness/heap"
	"github.com/letsbuild/letsbuild/go-test-harness/picture"
	"github.com/letsbuild/letsbuild/go-test-harness/thread"
	classes "github.com/letsbuild/letsbuild/solutions/15-classes"
)

// Figures returns the chapter's figures, by name.
func Figures() map[string]func() picture.Figure {
	return map[string]func() picture.Figure{"copy": drawCopy, "flags": drawFlags, "forwarding": drawForwarding, "cycle": drawCycle}
}

// A figureStage is a runtime, a frame, and an object with one strong ivar.
type figureStage struct {
	*Runtime
	t      *thread.Thread
	frame  *Frame
	object heap.Addr
	ivar   classes.Ivar
}

func newFigureStage(objectName string) figureStage {
	t, h := thread.New("main"), heap.New()
	h.Quarantine()
	rt := NewRuntime(t, h)
	class := rt.Define(t, classes.Definition{Name: "Downloader", Super: rt.Root, Ivars: []classes.Ivar{{Name: "_onDone", Ownership: classes.Strong}}})
	return figureStage{rt, t, rt.NewFrame(t), h.Label(rt.Alloc(t, class), objectName), class.Ivars[0]}
}

func (s figureStage) literal(name string, values ...Value) heap.Addr {
	return s.frame.Literal(name, func(*thread.Thread, []heap.Addr) {}, values...)
}

func drawCopy() picture.Figure {
	s := newFigureStage("rex")
	literal := s.literal("f", Value{"dog", Object, s.object}, Value{"n", Plain, 42})
	f := picture.Figure{Title: "A block that captures dog and n"}
	table := picture.TablePanel("", "at", "isa", "flags", "dog", "n")
	show := func(place string, block heap.Addr, caption string) {
		table.AddRow(place, s.ClassOf(s.t, block).Name, s.Flags(s.t, block+FlagsAt),
			s.heap.Name(s.heap.LoadRef(s.t, block+CapturesAt)), s.heap.Load(s.t, block+CapturesAt+heap.WordSize))
		f.Add(fmt.Sprintf("%s, and rex's count is %d.", caption, s.Count(s.t, s.object)), table)
	}
	show("stack", literal, "The literal is on the stack")
	show("heap", s.CopyBlock(s.t, literal), "The block has been copied")
	return f
}

func drawFlags() picture.Figure {
	s := newFigureStage("rex")
	at := s.heap.Alloc(s.t, heap.WordSize)
	s.heap.Store(s.t, at, uint64(OnHeap|OneOwner))
	f := picture.Figure{Title: "A heap block's flags"}
	word := func() picture.Panel {
		return picture.WordPanel("", uint64(s.Flags(s.t, at)),
			picture.Bits("Global", 28, 28), picture.Bits("OnHeap", 24, 24), picture.Bits("count", 1, 15), picture.Bits("Dying", 0, 0))
	}
	f.AddKey("A new heap block has one owner.", word())
	s.AddOwner(s.t, at)
	f.Add("It gains a second.", word())
	s.DropOwner(s.t, at)
	f.Add("One leaves.", word())
	s.DropOwner(s.t, at)
	f.Add("The last leaves. One swap clears the count and sets Dying.", word())
	return f
}

func drawForwarding() picture.Figure {
	s := newFigureStage("rex")
	record := s.frame.Variable(Value{"n", Plain, 1})
	records := []heap.Addr{record}
	f := picture.Figure{Title: "__block int n = 1"}
	panel := func() picture.Panel {
		table := picture.TablePanel("", "record", "forwards to", "owners", "value")
		place := map[bool]string{true: "stack", false: "heap"}
		for _, r := range records {
			if s.heap.IsLive(r) {
				table.AddRow(place[r == record], place[s.Forward(s.t, r) == record], s.Flags(s.t, r+RecordFlagsAt).Owners(), s.heap.Load(s.t, r+recordValueAt))
			}
		}
		return table
	}
	f.Add("The record begins on the stack, and forwards to itself.", panel())
	s.CopyBlock(s.t, s.literal("f", Value{"n", Variable, record}))
	records = append(records, s.Forward(s.t, record))
	f.Add("A block that uses n is copied, and n moves.", panel())
	s.heap.Store(s.t, s.ValueOf(s.t, record), 2)
	f.AddKey("A block has been copied, and then the function has set n to 2. The stack's 1 will never be read again.", panel())
	s.frame.End()
	f.Add("The function returns, and the block is the only owner.", panel())
	return f
}

func drawCycle() picture.Figure {
	s := newFigureStage("downloader")
	block := s.CopyBlock(s.t, s.literal("block", Value{"self", Object, s.object}))
	s.heap.StoreRef(s.t, s.ivar.In(s.object), block)
	s.frame.End()
	f := picture.Figure{Title: "A block that captures self"}
	show := func(caption string) {
		edges := []picture.Edge{{From: "downloader", To: "block", Label: s.ivar.Name}}
		for _, claim := range s.Claims(s.t, block, s.Describe(s.t, block)) {
			edges = append(edges, picture.Edge{From: "block", To: s.heap.Name(claim.To), Label: claim.Via.Name})
		}
		nodes := []picture.Node{picture.Object("downloader", s.Count(s.t, s.object)), picture.Object("block", s.Count(s.t, block))}
		f.Add(caption, picture.GraphPanel("", nodes, edges...))
	}
	show("The downloader's owners are main and the block.")
	s.Release(s.t, s.object)
	show("main has let go, and each is the other's only owner.")
	return f
}
