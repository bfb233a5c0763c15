package figure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/letsbuild/letsbuild/go-test-harness/picture"
)

// everyKind has a panel of each kind, with text wherever one can hold any.
func everyKind(text string) picture.Figure {
	table := picture.TablePanel(text+"table", text, "count")
	table.AddRow(text, 2)
	nodes := []picture.Node{{ID: text, Name: text, Count: text, Note: text, State: picture.State(text)}, picture.Object("b", 1)}
	cell := picture.Cell{Label: text, Text: text, Note: text, Mark: picture.Mark(text)}
	f := picture.Figure{Title: text, Source: []string{text + " # " + text}}
	f.AddFrame(picture.Frame{Caption: text, Line: 1, Output: []string{text}, Panels: []picture.Panel{
		picture.GraphPanel(text, nodes, picture.Edge{From: text, To: "b", Label: text, Kind: picture.EdgeKind(text)}, picture.Edge{From: "b", To: "b", Label: text}),
		table.WithNote("%s", text),
		picture.StripsPanel("strips", picture.Strip{Label: text, Note: text, Cells: []picture.Cell{cell}}),
		{Title: "layers", Layers: []picture.Strip{{Label: text, Cells: []picture.Cell{cell}}, {}}},
		picture.WordPanel("word", 5, picture.Field{Name: text, Width: 64, Value: text}),
		picture.BarsPanel("bars", text, picture.Bar{Label: text, Value: 2, Low: 1, High: 3}),
		picture.Histogram("histogram", text, slices.Repeat([]int{1, 0}, 32)),
		{Title: "schedule", Schedule: &picture.Schedule{Threads: []string{text}, Steps: []picture.Step{{Where: text, Text: text}}}},
	}})
	return f
}

func TestTextStaysText(t *testing.T) {
	if page := Page(everyKind(`"><u>`)); strings.Contains(page, "<u>") || !strings.Contains(page, "&lt;u&gt;") {
		t.Error("a figure's text became markup")
	}
	if text := Text(everyKind("\x1b[2J"), 0); strings.Contains(text, "\x1b") {
		t.Error("a figure's text can steer the terminal")
	}
}

func TestAPageLoadsNothing(t *testing.T) {
	page := Page(everyKind("a"))
	for _, reference := range []string{"src=", "url(", "@import", `href="h`} {
		if strings.Contains(page, reference) {
			t.Errorf("the page has %s", reference)
		}
	}
}

func TestFramesShareMarkupAndOnlyTheKeyFrameShows(t *testing.T) {
	var f picture.Figure
	for i, count := range []int{1, 2, 1} {
		table := picture.TablePanel("counts")
		table.AddRow("steady", 7)
		table.AddRow("a", count)
		f.Add(fmt.Sprint("step ", i), table)
	}
	f.Key = 1
	got := HTML(f, "")
	for _, want := range []string{
		`<tr><td>steady<td>7</tr>`,
		`<tr data-in="0 2" hidden data-new="2"><td>a<td>1</tr>`,
		`<tr data-in="1" data-new="1" data-lit><td>a<td>2</tr>`,
		`<p data-in="0" hidden>step 0</p>`,
		`<p data-in="1">step 1</p>`,
	} {
		if strings.Count(got, want) != 1 {
			t.Errorf("want %s once in\n%s", want, got)
		}
	}
}

func TestTextDrawsAFrame(t *testing.T) {
	var f picture.Figure
	f.Add("A caption.",
		picture.GraphPanel("Objects", []picture.Node{picture.Object("a", 1), picture.Object("b", 2)}, picture.Edge{From: "a", To: "b", Label: "f"}),
		picture.StripsPanel("Buckets", picture.Strip{Cells: picture.Cells("a", "")}))
	const want = `A caption.

Objects
  [a]  count 1  ── f ──> [b]
  [b]  count 2

Buckets
    0   1
  ┌───┬───┐
  │ a │   │
  └───┴───┘
`
	if got := Text(f, 0); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLayersMakeOneBlock(t *testing.T) {
	var f picture.Figure
	f.Add("", picture.Panel{Layers: []picture.Strip{
		{Label: "top", Cells: []picture.Cell{{Label: "3", Text: "c", Mark: picture.Found}}},
		{Label: "bottom", Cells: []picture.Cell{{Label: "1", Text: "a"}, {Label: "2", Text: "b"}}},
	}})
	const want = `         ┌───────────┐
  top    │▓▓▓ 3 c ▓▓▓│
         ├─────┬─────┤
  bottom │ 1 a │ 2 b │
         └─────┴─────┘
`
	if got := Text(f, 0); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestNoBoxesOverlapOrLeaveTheDrawing(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		var g picture.Graph
		for i := range 1 + random.IntN(9) {
			g.Nodes = append(g.Nodes, picture.Object(strings.Repeat("x", random.IntN(8))+fmt.Sprint(i), 1))
		}
		anyNode := func() string { return g.Nodes[random.IntN(len(g.Nodes))].ID }
		for range random.IntN(12) {
			g.Edges = append(g.Edges, picture.Edge{From: anyNode(), To: anyNode(), Label: strings.Repeat("f", random.IntN(6))})
		}
		for _, c := range layOut([]*picture.Graph{&g}) {
			all := slices.Concat(c.layers...)
			centre := func(p *place) (x, y float64) { return c.xy(c.middle(p), p.at+(p.after-p.before)/2) }
			for i, p := range all {
				x, y := centre(p)
				if p.id != "" && (x < p.width/2 || y < p.height/2 || x+p.width/2 > c.width || y+p.height/2 > c.height) {
					t.Fatalf("seed %d: %s is outside the drawing", seed, p.id)
				}
				for _, q := range all[:i] {
					qx, qy := centre(q)
					if math.Abs(x-qx) < (p.width+q.width)/2 && math.Abs(y-qy) < (p.height+q.height)/2 {
						t.Fatalf("seed %d: %q and %q overlap", seed, p.id, q.id)
					}
				}
			}
		}
	}
}
