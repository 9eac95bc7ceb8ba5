package rbac_test

import (
	"strings"
	"testing"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// spellings map what users type to its usual form, or to "" if it is an error.
func settingSpellings() map[string]string {
	return map[string]string{
		"content=ur": "content=RU", "content=-R--": "content=R", "content=----": "content=none", "content=Read, update": "content=RU",
		"content=full": "content=CRUD", "Database Content=none": "content=none", "workspace:content+=d": "content+=D",
		"live-datasource-=CUD": "live-datasource-=CUD", "run-debug=Enabled": "run-debug=on", "run-debug=none": "run-debug=off",
		"content=INHERIT": "content=inherit", "content=unmodified": "content=unmodified", "all=full": "all=full", "all=inherit": "all=inherit",
		"content": "", "content=": "", "content=-": "", "content=on": "", "content=RX": "", "content=red": "", "run-debug=R": "",
		"run-debug+=on": "", "content+=inherit": "", "all=R": "", "all+=full": "", "=R": "", "contnt=R": "",
	}
}

func topicSpellings() map[string]string {
	return map[string]string{
		"u content": "update content", " READ  Database Content": "read content", "d workspace:file": "delete files",
		"Run & Debug": "run-debug", "Debug from Request History": "history-debug", "Backup.Restore": "backup.restore",
		"": "", "content": "", "read run-debug": "", "on export": "", "ru content": "", "edit content": "", "backup.restor": "",
	}
}

func TestParseSetting(t *testing.T) { testSpellings(t, settingSpellings(), rbac.ParseSetting) }
func TestParseTopic(t *testing.T)   { testSpellings(t, topicSpellings(), rbac.ParseTopic) }
func FuzzParseSetting(f *testing.F) { fuzzSpellings(f, settingSpellings(), rbac.ParseSetting) }
func FuzzParseTopic(f *testing.F)   { fuzzSpellings(f, topicSpellings(), rbac.ParseTopic) }

type spelled interface {
	comparable
	String() string
}

func testSpellings[T spelled](t *testing.T, spellings map[string]string, parse func(string) (T, error)) {
	t.Helper()
	for text, want := range spellings {
		got, err := parse(text)
		if (err != nil) != (want == "") || err == nil && got.String() != want {
			t.Errorf("%q gives %v, %v; want %q", text, got, err, want)
		}
	}
}

// Whatever parses must come back the same from its own spelling, and whatever does not must say what to do.
func fuzzSpellings[T spelled](f *testing.F, seeds map[string]string, parse func(string) (T, error)) {
	f.Helper()
	for text := range seeds {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		value, err := parse(text)
		if err != nil {
			if fault.From(err).Hint == "" {
				t.Errorf("%q: %v has no hint", text, err)
			}
			return
		}
		if again, err := parse(value.String()); err != nil || again != value {
			t.Errorf("%q is spelled %q, which gives %v, %v", text, value, again, err)
		}
	})
}

func TestKeysIgnoreCaseAndComposition(t *testing.T) {
	for a, b := range map[string]string{"Shop": "sHOP", "Straße": "STRASSE", "caf\u00e9": "CAFE\u0301", "ΟΔΟΣ": "οδος", "\u212a": "k"} {
		if rbac.KeyOf(a) != rbac.KeyOf(b) {
			t.Errorf("%q and %q have different keys", a, b)
		}
	}
	if rbac.KeyOf("cafe") == rbac.KeyOf("café") {
		t.Error("an accent must tell two names apart")
	}
}

func TestNamesAndEmailsAreChecked(t *testing.T) {
	for name, ok := range map[rbac.Name]bool{
		"Release Bot": true, "007": true, rbac.Name(strings.Repeat("é", 254)): true, rbac.Name(strings.Repeat("a", 255)): false,
		"": false, "-x": false, " x": false, "a\x1bb": false, "a\nb": false, "\xff": false, "Inherit": false,
	} {
		if err := rbac.CheckRoleName(name); (err == nil) != ok {
			t.Errorf("role name %q: %v", name, err)
		}
	}
	for email, ok := range map[rbac.Email]bool{
		"o'd+x@example.com": true, "é@localhost": true, "a": false, "@b": false, "a@": false, "a@b@c": false,
		"a b@c": false, "a@b,c@d": false, "-a@b": false, "a\u200b@b": false,
	} {
		if err := email.Check(); (err == nil) != ok {
			t.Errorf("email %q: %v", email, err)
		}
	}
}
