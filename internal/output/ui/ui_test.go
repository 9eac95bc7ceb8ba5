package ui_test

import (
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/output/ui"
)

func printed(t *testing.T, format ui.Format, write func(*ui.Printer) error) (out, errOut string) {
	t.Helper()
	var stdout, stderr strings.Builder
	p := &ui.Printer{Streams: ui.Streams{Out: &stdout, Err: &stderr}, Format: format, StoreFlags: []string{"--store", "my team.db"}}
	if err := write(p); err != nil {
		t.Fatal(err)
	}
	return stdout.String(), stderr.String()
}

type Inner struct {
	Inner int `json:"number"` // named as the struct is, which must not hide it
}

type record struct {
	Inner
	Text   string     `json:"text"`
	When   *time.Time `json:"when"`
	List   []string   `json:"list"`
	Hidden string     `json:"-"`
}

func TestRecordsHaveTheSameFieldsInJSONAndCSV(t *testing.T) {
	records := []record{{Inner{7}, "=1+1 \u202e", new(time.Date(2026, 3, 1, 9, 30, 0, 0, time.UTC)), []string{"a"}, "x"}, {Text: "a  b", List: []string{}}}
	for format, want := range map[ui.Format]string{
		ui.CSV:  "number,text,when,list\n" + `7,'=1+1 \u202e,2026-03-01T09:30:00Z,"[""a""]"` + "\n" + `0,"a  b",,[]` + "\n",
		ui.JSON: `[{"number":7,"text":"=1+1\u202e","when":"2026-03-01T09:30:00Z","list":["a"]},{"number":0,"text":"ab","when":null,"list":[]}]`,
	} {
		got, _ := printed(t, format, func(p *ui.Printer) error { return ui.Many(p, records, nil) })
		if format == ui.JSON {
			got = strings.Join(strings.Fields(got), "")
		}
		if got != want {
			t.Errorf("%s:\n%s\nwant:\n%s", format, got, want)
		}
	}
}

func TestPages(t *testing.T) {
	long := strings.Repeat("x", 70) + "@example"
	for name, c := range map[string]struct {
		format ui.Format
		draw   func(*ui.Page)
		want   string
	}{
		"columns line up by width, not by bytes": {
			ui.Table, func(p *ui.Page) {
				p.List(ui.List{Header: []string{"A", "B"}, Rows: [][]ui.Cell{ui.Row("日本", "1"), ui.Row("é", "2")}})
			},
			"A     B\n日本  1\né     2\n",
		},
		"the widest column wraps": {
			ui.Table, func(p *ui.Page) { p.List(ui.List{Rows: [][]ui.Cell{ui.Row("k", strings.Repeat("word ", 16)+"end")}}) },
			"  k  " + strings.Repeat("word ", 14) + "word\n     word end\n",
		},
		"rows that cannot fit are stacked": {
			ui.Table, func(p *ui.Page) {
				p.List(ui.List{Stack: true, Rows: [][]ui.Cell{ui.Row(long, "first"), ui.Row(long, "second")}})
			},
			long + "\n    first\n    second\n",
		},
		"a wide grid is split": {
			ui.Table, func(p *ui.Page) {
				p.Grid(ui.Grid{Header: []string{"P", long[:40], long[:41]}, Rows: [][]ui.Cell{ui.Row("r", "1", "2")}})
			},
			"P  " + long[:40] + "\n" + strings.Repeat("─", 43) + "\nr  1\n\nP  " + long[:41] + "\n" + strings.Repeat("─", 44) + "\nr  2\n",
		},
		"text cannot drive the terminal": {ui.Table, func(p *ui.Page) { p.Say(ui.Bad, "a\x1b[2J\nb") }, "a\\u001b[2J b\n"},
		"text cannot be markup":          {ui.Markdown, func(p *ui.Page) { p.Say(ui.Plain, "# <b>*x*</b> & y") }, "\\# \\<b\\>\\*x\\*\\</b\\> & y\n"},
		"code cannot close its fence":    {ui.Markdown, func(p *ui.Page) { p.Code("sh", []string{"```"}) }, "````sh\n```\n````\n"},
		"commands are quoted":            {ui.Table, func(p *ui.Page) { p.Commands(fault.Command{"can", "o'd", "$x"}) }, `  permctl --store 'my team.db' can 'o'\''d' '$x'` + "\n"},
	} {
		if got, _ := printed(t, c.format, func(p *ui.Printer) error { return p.Draw(c.draw) }); got != c.want {
			t.Errorf("%s:\n%s\nwant:\n%s", name, got, c.want)
		}
	}
}

func TestAnErrorGoesToStandardErrorWithoutItsToken(t *testing.T) {
	out, errOut := printed(t, ui.JSON, func(p *ui.Printer) error {
		p.Error(&fault.Error{Message: "bad " + fault.TokenPrefix + strings.Repeat("a", 52), Hint: "See:", Command: fault.Command{"log"}})
		return nil
	})
	if want := "error: bad permctl_***\nSee:\n  permctl --store 'my team.db' log\n"; out != "" || errOut != want {
		t.Errorf("got %q and %q, want only %q", out, errOut, want)
	}
}
