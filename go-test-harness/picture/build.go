package picture

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// Add appends a frame and marks what changed since the frame before. The last
// frame is the key frame, unless AddKey chose another.
//
//	f := picture.Figure{Title: "A lookup"}
//	f.Add("The map is empty.", buckets(m))
func (f *Figure) Add(caption string, panels ...Panel) {
	f.AddFrame(Frame{Caption: caption, Panels: panels})
}

// AddKey is Add for the frame to show where only one fits.
func (f *Figure) AddKey(caption string, panels ...Panel) {
	f.Add(caption, panels...)
	f.Key, f.keyChosen = len(f.Frames)-1, true
}

// AddFrame is Add for a frame that also has a line or output. It copies the
// panels, so the caller may alter them and add them again.
func (f *Figure) AddFrame(frame Frame) {
	frame.Panels = each(frame.Panels, Panel.clone)
	if n := len(f.Frames); n > 0 {
		markChanges(f.Frames[n-1].Panels, frame.Panels)
	}
	f.Frames = append(f.Frames, frame)
	if !f.keyChosen {
		f.Key = len(f.Frames) - 1
	}
}

// KeyAfter makes the key frame the one in which the given source line last
// finished. It reports whether there is such a frame.
func (f *Figure) KeyAfter(line int) bool {
	for i, frame := range slices.Backward(f.Frames) {
		if frame.Line == line {
			f.Key, f.keyChosen = i, true
			return true
		}
	}
	return false
}

// WithNote returns p with a line of small print.
func (p Panel) WithNote(format string, args ...any) Panel {
	p.Note = fmt.Sprintf(format, args...)
	return p
}

// GraphPanel draws nodes and the edges between them.
func GraphPanel(title string, nodes []Node, edges ...Edge) Panel {
	return Panel{Title: title, Graph: &Graph{Nodes: nodes, Edges: edges}}
}

// Object returns a live node whose ID is its name.
func Object(name string, count int) Node {
	return Node{ID: name, Name: name, Count: strconv.Itoa(count)}
}

// TablePanel starts a table with the given column headings. Fill it with AddRow.
func TablePanel(title string, head ...string) Panel {
	return Panel{Title: title, Table: &Table{Head: head}}
}

// AddRow appends a row to a table panel, printing each cell as fmt.Sprint does.
func (p Panel) AddRow(cells ...any) {
	p.Table.Rows = append(p.Table.Rows, Row{Cells: each(cells, func(c any) string { return fmt.Sprint(c) })})
}

// StripsPanel draws strips one below another.
func StripsPanel(title string, strips ...Strip) Panel {
	if len(strips) == 0 {
		strips = []Strip{{Note: "none"}}
	}
	return Panel{Title: title, Strips: strips}
}

// Cells returns a cell for each text, labelled with its index. An empty text
// makes an Empty cell.
func Cells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i] = Cell{Label: strconv.Itoa(i), Text: text}
		if text == "" {
			cells[i].Mark = Empty
		}
	}
	return cells
}

// Elide shortens each run of Empty or Filled cells to keep cells at either end
// and an Elided cell between them. A cell with a note or another mark stays.
func Elide(cells []Cell, keep int) []Cell {
	var short []Cell
	for len(cells) > 0 {
		mark, n := cells[0].Mark, 0
		for n < len(cells) && cells[n].Mark == mark && cells[n].Note == "" && (mark == Empty || mark == Filled) {
			n++
		}
		n = max(n, 1)
		if hidden := n - 2*keep; hidden > 1 {
			gap := Cell{Mark: Elided, Text: fmt.Sprint(hidden, " ", cmp.Or(string(mark), "more"))}
			short = append(append(append(short, cells[:keep]...), gap), cells[n-keep:n]...)
		} else {
			short = append(short, cells[:n]...)
		}
		cells = cells[n:]
	}
	return short
}

// Bits names the field that runs from bit low to bit high, both included.
func Bits(name string, low, high int) Field {
	return Field{Name: name, Low: low, Width: high - low + 1}
}

// WordPanel cuts word into fields, given in any order. A field without a Value
// gets one: decimal if it is small, otherwise hexadecimal.
func WordPanel(title string, word uint64, fields ...Field) Panel {
	fields = each(fields, func(f Field) Field {
		value := word >> f.Low & (1<<f.Width - 1)
		format := "%d"
		if value > 9999 {
			format = "%#x"
		}
		f.Bits = fmt.Sprintf("%0*b", f.Width, value)
		f.Value = cmp.Or(f.Value, fmt.Sprintf(format, value))
		return f
	})
	slices.SortFunc(fields, func(a, b Field) int { return b.Low - a.Low })
	return Panel{Title: title, Word: &Word{Hex: fmt.Sprintf("0x%016x", word), Fields: fields}}
}

// BarsPanel draws a bar chart.
func BarsPanel(title, unit string, bars ...Bar) Panel {
	return Panel{Title: title, Bars: &Bars{Unit: unit, Bars: bars}}
}

// Histogram draws a bar for each count, labelled with its index.
func Histogram(title, unit string, counts []int) Panel {
	bars := make([]Bar, len(counts))
	for i, n := range counts {
		bars[i] = Bar{Label: strconv.Itoa(i), Value: float64(n)}
	}
	return BarsPanel(title, unit, bars...)
}

func (p Panel) clone() Panel {
	cloneStrip := func(s Strip) Strip {
		s.Cells = slices.Clone(s.Cells)
		return s
	}
	p.Strips, p.Layers = each(p.Strips, cloneStrip), each(p.Layers, cloneStrip)
	switch {
	case p.Graph != nil:
		p.Graph = &Graph{slices.Clone(p.Graph.Nodes), slices.Clone(p.Graph.Edges)}
	case p.Table != nil:
		p.Table = &Table{slices.Clone(p.Table.Head), each(p.Table.Rows, func(r Row) Row {
			return Row{slices.Clone(r.Cells), r.Changed}
		})}
	case p.Word != nil:
		p.Word = &Word{p.Word.Hex, slices.Clone(p.Word.Fields)}
	case p.Bars != nil:
		p.Bars = &Bars{p.Bars.Unit, p.Bars.Max, slices.Clone(p.Bars.Bars)}
	case p.Schedule != nil:
		p.Schedule = &Schedule{slices.Clone(p.Schedule.Threads), slices.Clone(p.Schedule.Steps)}
	}
	return p
}

func each[A, B any](in []A, convert func(A) B) []B {
	var out []B
	for _, a := range in {
		out = append(out, convert(a))
	}
	return out
}
