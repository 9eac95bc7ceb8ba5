package input

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Absolute returns the path of the file that the system would open. filepath.Abs gives
// another path where .. follows a symbolic link, in the path or in the working folder.
func Absolute(path string) (string, error) {
	slashed := "/" + filepath.ToSlash(path)
	end := strings.LastIndex(slashed, "/../")
	if end < 0 || runtime.GOOS == "windows" { // Windows itself resolves .. without following links
		return filepath.Abs(path)
	}
	folder, rest := path[:end+len("..")], path[end+len("../"):]
	if !filepath.IsAbs(folder) {
		working, err := os.Getwd()
		if err != nil {
			return "", err
		}
		folder = working + "/" + folder // not Join, which would drop the ..
	}
	folder, err := filepath.EvalSymlinks(folder)
	return filepath.Join(folder, rest), err
}
