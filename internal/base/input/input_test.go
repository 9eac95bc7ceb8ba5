package input

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"permctl/internal/base/fault"
)

func TestTextIsDecodedOrRefused(t *testing.T) {
	for name, c := range map[string]struct{ data, want, fails string }{
		"UTF-8 with marks":   {data: "\ufeffé\x1a", want: "é"},
		"line ends":          {data: "a\r\nb\rc\r\r\nd\n", want: "a\nb\nc\nd\n"},
		"UTF-16 LE":          {data: "\xff\xfe\xe9\x00", want: "é"},
		"UTF-16 BE":          {data: "\xfe\xff\x00\xe9", want: "é"},
		"unmarked UTF-16 LE": {data: "a\x00b\x00", want: "ab"},
		"unmarked UTF-16 BE": {data: "\x00a\x00b", want: "ab"},
		"Windows-1252":       {data: "caf\xe9 \x80", want: "café €"},
		"two encodings":      {data: "é\ncaf\xe9", fails: "f:2: a character is damaged"},
		"a lost character":   {data: "\ufffd", fails: "f:1: a character is damaged"},
		"binary":             {data: "abcdefg\x00", fails: "not a text file"},
	} {
		file := File{"f", []byte(c.data)}
		got, err := file.Text()
		if got != c.want || (err != nil) != (c.fails != "") || err != nil && !strings.Contains(err.Error(), c.fails) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
		if file.IsWindows1252() != (name == "Windows-1252") {
			t.Errorf("%s: IsWindows1252 is %v", name, file.IsWindows1252())
		}
	}
}

func TestLooseTextAssumesNoCodePage(t *testing.T) {
	for data, want := range map[string]string{"a\x00b\x00": "ab", "caf\xe9": "caf\xe9", "é": "é"} {
		if got := (File{Data: []byte(data)}).LooseText(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestRead(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(os.WriteFile("small", []byte("text"), 0o600), os.WriteFile("large", nil, 0o600))
	if err := errors.Join(err, os.Truncate("large", MaxSize+1)); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{"small": "small: text", Stdin: "standard input: piped"} {
		if file, err := Read(path, strings.NewReader("piped")); err != nil || file.Name+": "+string(file.Data) != want {
			t.Errorf("got %q, %v, want %q", file, err, want)
		}
	}
	for path, want := range map[string]fault.Code{"large": fault.TooLarge, "missing": fault.Invalid, ".": fault.Invalid} {
		if _, err := Read(path, nil); !fault.Is(err, want) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
}

func TestAbsoluteFollowsALinkBeforeItGoesUp(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows goes up without following links")
	}
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err := errors.Join(err, os.MkdirAll(root+"/a/b", 0o700), os.Symlink("a/b", root+"/link")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(root)
	for path, want := range map[string]string{"f": "/f", "link/../f": "/a/f", root + "/link/../f": "/a/f"} {
		if got, err := Absolute(path); err != nil || got != root+want {
			t.Errorf("%s: got %s, %v, want %s", path, got, err, root+want)
		}
	}
}

func TestAFileThatGrowsPastTheLimitAsItIsDecodedIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("it decodes 256 MiB")
	}
	euros := File{Name: "a.csv", Data: bytes.Repeat([]byte{0x80}, MaxSize/3+1)}
	if _, err := euros.Text(); !fault.Is(err, fault.TooLarge) {
		t.Errorf("got %v", err)
	}
}
