package figure

import (
	"html"
	"strings"

	"github.com/letsbuild/letsbuild/go-test-harness/picture"
)

func layersElement(layers []picture.Strip) *element {
	e := parent("div", class("layers"))
	for _, layer := range layers {
		cells := parent("ol", "")
		for _, c := range layer.Cells {
			attrs := class(string(c.Mark))
			if c.Mark == picture.Found {
				attrs += ` aria-current="true"`
			}
			cells.add(leaf("li", attrs, wrapped("i", c.Label)+" "+html.EscapeString(c.Text), false))
		}
		e.add(leaf("p", "", html.EscapeString(layer.Label), false), cells)
	}
	return e
}

// layersText draws one box, with a row for each layer and its label on the left.
func layersText(layers []picture.Strip) []string {
	margin, inner := 0, 1
	for _, layer := range layers {
		margin, inner = max(margin, width(layer.Label)+1), max(inner, leastWidth(layer))
	}
	var lines []string
	above, left, right := "", "┌", "┐"
	for _, layer := range layers {
		row := layerRow(layer, inner)
		lines = append(lines, pad("", margin)+left+ruleBetween(above, row, inner)+right, pad(layer.Label, margin)+"│"+row+"│")
		above, left, right = row, "├", "┤"
	}
	return append(lines, pad("", margin)+"└"+ruleBetween(above, "", inner)+"┘")
}

func labelled(c picture.Cell) string { return " " + strings.TrimSpace(c.Label+" "+c.Text) + " " }

func leastWidth(layer picture.Strip) int {
	total := len(layer.Cells) - 1
	for _, c := range layer.Cells {
		total += width(labelled(c))
	}
	return total
}

// layerRow stretches a layer's cells to fill w columns.
func layerRow(layer picture.Strip, w int) string {
	var cells []string
	spare := w - leastWidth(layer)
	for i, c := range layer.Cells {
		extra := spare / (len(layer.Cells) - i)
		spare -= extra
		text, filler := labelled(c), " "
		if c.Mark == picture.Found {
			if filler = "▓"; extra < 2 {
				text = filler + strings.TrimSpace(text) + filler
			}
		}
		cells = append(cells, strings.Repeat(filler, extra/2)+text+strings.Repeat(filler, extra-extra/2))
	}
	return pad(strings.Join(cells, "│"), w)
}

// ruleBetween returns the line between two rows, joined to the walls of both.
func ruleBetween(above, below string, w int) string {
	joints := make([]int, w)
	for side, row := range []string{above, below} {
		for i, r := range row {
			if r == '│' {
				joints[width(row[:i])] |= 1 << side
			}
		}
	}
	var b strings.Builder
	for _, joint := range joints {
		b.WriteRune([]rune("─┴┬┼")[joint])
	}
	return b.String()
}
