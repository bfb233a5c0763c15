package figure

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/letsbuild/letsbuild/go-test-harness/picture"
)

// A scale is what all frames of a panel share, so that nothing jumps between them.
type scale struct {
	layouts    map[*picture.Graph][]*component
	cellWidth  int // in characters
	cellLabels bool
	cellNotes  bool
	barMax     float64
}

func scaleOf(panels []picture.Panel) scale {
	var s scale
	var graphs []*picture.Graph
	for _, p := range panels {
		if p.Graph != nil {
			graphs = append(graphs, p.Graph)
		}
		if p.Bars != nil {
			s.barMax = max(s.barMax, barMax(p.Bars))
		}
		for _, strip := range p.Strips {
			for _, c := range strip.Cells {
				s.cellLabels = s.cellLabels || c.Label != ""
				s.cellNotes = s.cellNotes || c.Note != ""
				if c.Mark == picture.Filled || c.Mark == picture.Probed || c.Mark == picture.Found {
					s.cellWidth = max(s.cellWidth, width(c.Text))
				}
				for word := range strings.FieldsSeq(c.Note) {
					s.cellWidth = max(s.cellWidth, width(word)*2/3)
				}
			}
		}
	}
	s.layouts = layOutInRuns(graphs)
	return s
}

func panelElement(p picture.Panel, s scale) *element {
	e := parent("div", "")
	if p.Title != "" {
		e.add(leaf("p", class("title"), html.EscapeString(p.Title), false))
	}
	switch {
	case p.Graph != nil:
		e.add(graphElement(p.Graph, s.layouts[p.Graph]))
	case p.Table != nil:
		e.add(tableElement(p.Table))
	case p.Word != nil:
		e.add(wordElement(p.Word))
	case p.Bars != nil:
		e.add(barsElement(p.Bars, s.barMax))
	case p.Schedule != nil:
		e.add(scheduleElement(p.Schedule))
	case p.Layers != nil:
		e.add(layersElement(p.Layers))
	default:
		for _, strip := range p.Strips {
			e.add(stripElement(strip, s))
		}
	}
	if p.Note != "" {
		e.add(leaf("p", class("note"), html.EscapeString(p.Note), false))
	}
	return e
}

func tableElement(t *picture.Table) *element {
	body := parent("tbody", "")
	for _, row := range t.Rows {
		cells := ""
		for _, text := range row.Cells {
			cells += "<td" + class(wrapping(text)) + ">" + html.EscapeString(text)
		}
		body.add(leaf("tr", "", cells, row.Changed))
	}
	if len(t.Rows) == 0 {
		body.add(leaf("tr", class("none"), fmt.Sprintf(`<td colspan="%d">empty`, max(len(t.Head), 1)), false))
	}
	if slices.ContainsFunc(t.Rows, isAlignedBySpaces) {
		return parent("div", class("listing")+` tabindex="0"`, table("", t.Head, body))
	}
	return table("", t.Head, body)
}

// isAlignedBySpaces reports whether a row is a printed line with columns of its own, which wrapping would spoil.
func isAlignedBySpaces(row picture.Row) bool {
	return len(row.Cells) == 1 && strings.Contains(row.Cells[0], "  ")
}

// wrapping returns a class for text with a word so long that a narrow screen
// may break it.
func wrapping(text string) string {
	const short = 8
	if slices.ContainsFunc(strings.Fields(text), func(word string) bool { return width(word) > short }) {
		return "long"
	}
	return ""
}

func scheduleElement(s *picture.Schedule) *element {
	body := parent("tbody", "")
	for _, step := range s.Steps {
		cells := ""
		for thread := range s.Threads {
			cells += "<td>"
			if thread == step.Thread {
				cells += "<div>" + html.EscapeString(step.Text) + " " + wrapped("small", step.Where) + "</div>"
			}
		}
		body.add(leaf("tr", "", cells, step.Changed))
	}
	return table("schedule", s.Threads, body)
}

func table(kind string, head []string, body *element) *element {
	cells := ""
	for _, text := range head {
		cells += cmp.Or(wrapped("th", text), "<td>")
	}
	if cells != "" {
		cells = "<thead><tr>" + cells + "</thead>"
	}
	e := leaf("table", class(kind), cells, false)
	e.add(body)
	return e
}

func stripElement(strip picture.Strip, s scale) *element {
	const widest = 10 // figure.css has a rule for each width
	kind := "cells w" + strconv.Itoa(min(s.cellWidth, widest))
	if s.cellLabels {
		kind += " labelled"
	}
	if s.cellNotes {
		kind += " noted"
	}
	cells := parent("ol", class(kind))
	// In a strip that has just appeared, only the plain entries are news.
	isNew := !slices.ContainsFunc(strip.Cells, func(c picture.Cell) bool { return !c.Changed && c.Mark != picture.Elided })
	for _, c := range strip.Cells {
		c.Changed = c.Changed && (!isNew || c.Mark == picture.Filled)
		inner := wrapped("i", c.Label) + "<b>" + html.EscapeString(cellText(c)) + "</b>" + wrapped("em", c.Note)
		cells.add(leaf("li", class(string(c.Mark)), inner, c.Changed))
	}
	if len(strip.Cells) == 0 && strip.Note == "" {
		strip.Note = "empty"
	}
	e := parent("div", class("strip"))
	if strip.Label != "" || strip.Note != "" {
		e.add(leaf("p", "", wrapped("b", strip.Label)+" "+html.EscapeString(strip.Note), false))
	}
	e.add(cells)
	return e
}

func cellText(c picture.Cell) string {
	if c.Text == "" && c.Mark == picture.Tombstone {
		return "†"
	}
	return c.Text
}

func wordElement(w *picture.Word) *element {
	const hues = 5
	bits, fields := parent("div", class("bits")), parent("ol", class("fields"))
	for i, f := range w.Fields {
		hue, size := "hue"+strconv.Itoa(i%hues), ""
		if f.Width > 16 {
			size = "long" // it may wrap, so that the word stays in one row
		}
		bits.add(leaf("span", class(hue, size), html.EscapeString(f.Bits), f.Changed))
		fields.add(leaf("li", class(hue), wrapped("span", f.Name)+wrapped("b", f.Value)+wrapped("small", bitRange(f)), f.Changed))
	}
	return parent("div", class("word"), leaf("p", "", html.EscapeString(w.Hex), false), bits, fields)
}

func bitRange(f picture.Field) string {
	if f.Width == 1 {
		return fmt.Sprint("bit ", f.Low)
	}
	return fmt.Sprintf("bits %d–%d", f.Low+f.Width-1, f.Low)
}

func barMax(b *picture.Bars) float64 {
	most := b.Max
	for _, bar := range b.Bars {
		most = max(most, bar.Value, bar.High)
	}
	return most
}

// isHistogram reports whether there are too many bars to give each a row.
func isHistogram(b *picture.Bars) bool {
	for _, bar := range b.Bars {
		if width(bar.Label) > 3 {
			return false
		}
	}
	return len(b.Bars) > 16
}

func number(v float64) string {
	if v >= 100 || v == float64(int64(v)) {
		return strconv.FormatFloat(v, 'f', 0, 64)
	}
	return strconv.FormatFloat(v, 'g', 3, 64)
}

func barsElement(b *picture.Bars, most float64) *element {
	percent := func(v float64) float64 { return max(0, 100*v/cmp.Or(most, 1)) }
	if isHistogram(b) {
		return histogramElement(b, most, percent)
	}
	// A short unit follows each number; a long one is said once.
	unit, note := " "+wrapped("small", b.Unit), ""
	if width(b.Unit) > 7 {
		unit, note = "", b.Unit
	}
	rows := parent("ol", class("bars"))
	for _, bar := range b.Bars {
		shape := fmt.Sprintf(`<rect width="%.1f%%" height="100%%" rx="2"/>`, percent(bar.Value))
		if bar.High != 0 {
			shape += fmt.Sprintf(`<line x1="%.1[1]f%%" x2="%.1[2]f%%" y1="50%%" y2="50%%"/>`+
				`<line x1="%.1[1]f%%" x2="%.1[1]f%%" y1="20%%" y2="80%%"/><line x1="%.1[2]f%%" x2="%.1[2]f%%" y1="20%%" y2="80%%"/>`, percent(bar.Low), percent(bar.High))
		}
		inner := "<span>" + html.EscapeString(bar.Label) + `</span><svg aria-hidden="true">` + shape + "</svg><b>" + number(bar.Value) + unit + "</b>"
		rows.add(leaf("li", "", inner, bar.Changed))
	}
	if note == "" {
		return rows
	}
	return parent("div", "", rows, leaf("p", class("note unit"), html.EscapeString(note), false))
}

func histogramElement(b *picture.Bars, most float64, percent func(float64) float64) *element {
	step := 100 / float64(len(b.Bars))
	chart := parent("svg", class("histogram")+` role="img"`+attr("aria-label", "A histogram of "+cmp.Or(b.Unit, "values")))
	for i, bar := range b.Bars {
		if bar.Value > 0 {
			height := max(percent(bar.Value), 1)
			place := fmt.Sprintf(` x="%.2f%%" y="%.1f%%" width="%.2f%%" height="%.1f%%"`, step*float64(i), 100-height, step*.8, height)
			chart.add(leaf("rect", place, wrapped("title", bar.Label+": "+number(bar.Value)), bar.Changed))
		}
		if i%((len(b.Bars)+7)/8) == 0 {
			chart.add(leaf("text", fmt.Sprintf(` x="%.2f%%" y="100%%" dy="14"`, step*(float64(i)+.4)), html.EscapeString(bar.Label), false))
		}
	}
	return parent("div", "", leaf("p", class("note"), html.EscapeString(number(most)+" "+b.Unit), false), chart)
}
