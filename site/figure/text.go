package figure

import (
	"cmp"
	"math"
	"strings"
	"unicode"

	"github.com/letsbuild/letsbuild/go-test-harness/picture"
)

const columns = 78 // 80, less a panel's indent

// Text draws the frame of f with that index: its caption, then its panels. It
// keeps to 80 columns where the content allows. There being no such frame, it
// returns "".
func Text(f picture.Figure, index int) string {
	if index < 0 || index >= len(f.Frames) {
		return ""
	}
	frame := f.Frames[index]
	lines := fill(frame.Caption, columns+2)
	for _, p := range frame.Panels {
		lines = append(lines, "")
		if p.Title != "" {
			lines = append(lines, p.Title)
		}
		for _, line := range append(panelText(p), fill(p.Note, columns)...) {
			lines = append(lines, "  "+line)
		}
	}
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(strings.TrimRight(strings.Map(printable, line), " ") + "\n")
	}
	return strings.TrimLeft(b.String(), "\n")
}

// printable keeps a figure's text from steering the terminal.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}

func panelText(p picture.Panel) []string {
	switch {
	case p.Graph != nil:
		return graphText(p.Graph)
	case p.Table != nil:
		return tableText(p.Table)
	case p.Word != nil:
		return wordText(p.Word)
	case p.Bars != nil:
		return barsText(p.Bars)
	case p.Schedule != nil:
		return scheduleText(p.Schedule)
	case p.Layers != nil:
		return layersText(p.Layers)
	}
	var lines []string
	for _, strip := range p.Strips {
		lines = append(lines, stripText(strip)...)
	}
	return lines
}

func graphText(g *picture.Graph) []string {
	names := map[string]string{}
	for _, n := range g.Nodes {
		names[n.ID] = n.Name
	}
	var rows [][]string
	for _, n := range g.Nodes {
		about := nodeNote(n)
		if n.Count != "" {
			about = strings.TrimSuffix("count "+n.Count+", "+about, ", ")
		}
		row := []string{"[" + n.Name + "]", about}
		if n.State == picture.Variable {
			row[0] = " " + n.Name
		}
		for _, e := range g.Edges {
			if e.From != n.ID {
				continue
			}
			if len(row) > 2 {
				rows, row = append(rows, row), []string{"", ""}
			}
			line := "──"
			if e.Kind == picture.Weak {
				line = "╌╌"
			}
			label := strings.TrimSpace(string(e.Kind) + " " + e.Label)
			if e.Label == string(e.Kind) {
				label = e.Label
			}
			if label != "" {
				label = " " + label + " "
			}
			row = append(row, line+label+line+"> ["+names[e.To]+"]")
		}
		rows = append(rows, row)
	}
	if len(rows) == 0 {
		return []string{"(none)"}
	}
	return grid(nil, rows)
}

func tableText(t *picture.Table) []string {
	var rows [][]string
	for _, row := range t.Rows {
		rows = append(rows, row.Cells)
	}
	if len(rows) == 0 {
		return append(grid(t.Head, nil), "(empty)")
	}
	return grid(t.Head, rows)
}

func scheduleText(s *picture.Schedule) []string {
	var rows [][]string
	for _, step := range s.Steps {
		row := make([]string, len(s.Threads))
		if step.Thread >= 0 && step.Thread < len(row) {
			row[step.Thread] = strings.TrimSpace(step.Where + "  " + step.Text)
		}
		rows = append(rows, row)
	}
	return grid(s.Threads, rows)
}

func wordText(w *picture.Word) []string {
	var bits []string
	var rows [][]string
	for _, f := range w.Fields {
		bits = append(bits, f.Bits)
		rows = append(rows, []string{bitRange(f), f.Name, f.Value})
	}
	return append(append([]string{w.Hex}, fill(strings.Join(bits, " "), columns)...), grid(nil, rows)...)
}

func barsText(b *picture.Bars) []string {
	most := cmp.Or(barMax(b), 1)
	if isHistogram(b) && len(b.Bars) <= columns {
		return histogramText(b, most)
	}
	const longest = 36
	var rows [][]string
	for _, bar := range b.Bars {
		value := strings.TrimSpace(number(bar.Value) + " " + b.Unit)
		if bar.High != 0 {
			value += " (" + number(bar.Low) + " to " + number(bar.High) + ")"
		}
		rows = append(rows, []string{bar.Label, strings.Repeat("█", max(0, int(math.Ceil(longest*bar.Value/most)))), value})
	}
	return grid(nil, rows)
}

func histogramText(b *picture.Bars, most float64) []string {
	const height = 6
	eighths := []rune(" ▁▂▃▄▅▆▇█")
	each := min(columns/len(b.Bars), 2)
	lines := []string{"the top is " + number(most) + " " + b.Unit}
	for row := height - 1; row >= 0; row-- {
		line := ""
		for _, bar := range b.Bars {
			level := int(math.Ceil(bar.Value/most*height*8)) - row*8
			line += pad(string(eighths[min(max(level, 0), 8)]), each)
		}
		lines = append(lines, line)
	}
	labels := ""
	for i := 0; i < len(b.Bars); i += 8 {
		labels += pad(b.Bars[i].Label, 8*each)
	}
	return append(lines, strings.Repeat("─", each*len(b.Bars)), labels)
}

func stripText(s picture.Strip) []string {
	if len(s.Cells) == 0 && s.Note == "" {
		s.Note = "empty"
	}
	if s.Note != "" {
		s.Note = "(" + s.Note + ")"
	}
	lines := fill(s.Label+" "+s.Note, columns)
	for cells := s.Cells; len(cells) > 0; {
		labels, top, texts, bottom, notes := " ", "┌", "│", "└", " "
		for first := true; len(cells) > 0; first, cells = false, cells[1:] {
			c := cells[0]
			content, note := cellText(c), c.Note
			if note == "" && (c.Mark == picture.Probed || c.Mark == picture.Found) {
				note = string(c.Mark)
			}
			if c.Mark == picture.Elided {
				content = "… " + content + " …"
			}
			w := max(width(content)+2, width(c.Label)+1, width(note), 3)
			if !first {
				if width(texts)+w+1 > columns {
					break
				}
				top, bottom = top+"┬", bottom+"┴"
			}
			top, bottom = top+strings.Repeat("─", w), bottom+strings.Repeat("─", w)
			labels, texts, notes = labels+centred(c.Label, w)+" ", texts+centred(content, w)+"│", notes+centred(note, w)+" "
		}
		for _, line := range []string{labels, top + "┐", texts, bottom + "┘", notes} {
			if strings.TrimSpace(line) != "" {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

// grid lines up rows in columns, wrapping the widest if they do not fit.
func grid(head []string, rows [][]string) []string {
	const gap, narrowest = 2, 16
	var widths []int
	for _, row := range append([][]string{head}, rows...) {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], width(cell))
		}
	}
	for len(widths) > 0 {
		total, widest := -gap, 0
		for i, w := range widths {
			if total += w + gap; w > widths[widest] {
				widest = i
			}
		}
		if total <= columns || widths[widest] <= narrowest {
			break
		}
		widths[widest]--
	}
	if len(head) > 0 {
		var rule []string
		for _, w := range widths {
			rule = append(rule, strings.Repeat("─", w))
		}
		rows = append([][]string{head, rule}, rows...)
	}
	var lines []string
	for _, row := range rows {
		block, indent := []string{""}, 0
		for i, cell := range row {
			parts := []string{cell}
			if width(cell) > widths[i] {
				parts = hang(cell, widths[i])
			}
			for j, part := range parts {
				if j == len(block) {
					block = append(block, "")
				}
				block[j] = pad(block[j], indent) + part + " "
			}
			indent += widths[i] + gap
		}
		lines = append(lines, block...)
	}
	return lines
}

// hang is fill for a cell. In one like a schedule's "file.go:12  what happened",
// the later lines begin under the second part.
func hang(cell string, limit int) []string {
	lead, rest, _ := strings.Cut(cell, "  ")
	indent := width(lead) + 2
	if indent > limit/2 {
		return fill(cell, limit)
	}
	lines := fill(rest, limit-indent)
	for i, line := range lines {
		lines[i], lead = pad(lead, indent)+line, ""
	}
	return lines
}

// fill breaks text into lines of at most limit columns, between words.
func fill(text string, limit int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && width(lines[last])+1+width(word) <= limit {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// width returns the number of columns that text takes in a monospaced font.
func width(text string) int {
	n := 0
	for _, r := range text {
		switch {
		case r < 0x300:
			n++
		case unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana):
			n += 2
		case !unicode.Is(unicode.Mn, r):
			n++
		}
	}
	return n
}

func pad(text string, w int) string { return text + strings.Repeat(" ", max(0, w-width(text))) }

func centred(text string, w int) string {
	return pad(strings.Repeat(" ", (w-width(text))/2)+text, w)
}
