package teamtest

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// Release is the commit of a release.
type Release string

// The releases so far.
const (
	FirstRelease  Release = "4995b46"
	SecondRelease Release = "dc91656"
	ThirdRelease  Release = "eb908f5"
)

// ErrNoHistory means that the source is not a git clone with that commit.
var ErrNoHistory = errors.New("there is no git history to build a release from")

// Build builds the release from a repository's history, as the file binary.
func (r Release) Build(repository, binary string, env ...string) error {
	archive, err := exec.Command("git", "-C", repository, "archive", string(r)).Output()
	if err != nil {
		return ErrNoHistory
	}
	source, err := os.MkdirTemp(filepath.Dir(binary), "source")
	if err != nil {
		return err
	}
	defer os.RemoveAll(source)
	unpack, build := exec.Command("tar", "-x"), exec.Command("go", "build", "-buildvcs=false", "-o", binary, ".")
	unpack.Stdin, build.Env = bytes.NewReader(archive), append(os.Environ(), env...)
	for _, step := range []*exec.Cmd{unpack, build} {
		step.Dir = source
		if out, err := step.CombinedOutput(); err != nil {
			return fmt.Errorf("%q: %w\n%s", step.Args, err, out)
		}
	}
	return nil
}
