// Package input reads users' files: within the size limit, and in whatever
// encoding and line ends they were saved with.
package input

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"permctl/internal/base/fault"
)

// MaxSize is the most that permctl reads of one input, in bytes.
const MaxSize = 256 << 20

// MaxSettings is the most that permctl reads of its own or Xano's file of profiles, in bytes.
const MaxSettings = 1 << 20

// Stdin is the path that stands for standard input.
const Stdin = "-"

// File is the whole of an input, with the name that messages call it by.
type File struct {
	Name string
	Data []byte
}

// Read reads the file at path, or stdin if the path is Stdin.
func Read(path string, stdin io.Reader) (File, error) {
	if path == Stdin {
		return readAll("standard input", stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return File{}, unreadable(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return File{}, unreadable(path, err)
	case info.Size() > MaxSize:
		return File{}, TooLarge(path)
	case !info.Mode().IsRegular() || info.Size() == 0: // a pipe, say, whose size is not known
		return readAll(path, file)
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return File{}, unreadable(path, err)
	}
	return File{path, data}, nil
}

func readAll(name string, r io.Reader) (File, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	switch {
	case err != nil:
		return File{}, unreadable(name, err)
	case len(data) > MaxSize:
		return File{}, TooLarge(name)
	}
	return File{name, data}, nil
}

// TooLarge is the error for something past MaxSize.
func TooLarge(what string) error {
	return fault.New(fault.TooLarge, "%s is past the limit of %d MiB", what, MaxSize>>20).
		WithHint("Split it into smaller files.")
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fault.Invalidf("cannot read %s: %v", name, err).WithHint("Check the path and its permissions.")
}
