// Package xano reads a real Xano instance through its Metadata API. It only ever sends GET.
package xano

import (
	"cmp"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/storage/backend"
)

// Profile is a way in to an instance, from the credentials file of Xano's own CLI.
type Profile struct {
	Name     string
	Origin   *url.URL
	Token    backend.Secret
	Insecure bool // its certificate is not checked
}

type credentialsFile struct {
	Default  string `yaml:"default"`
	Profiles map[string]struct {
		Origin   string         `yaml:"instance_origin"`
		Token    backend.Secret `yaml:"access_token"`
		Insecure bool           `yaml:"insecure"`
	} `yaml:"profiles"`
}

// LoadProfile reads the named profile or, for "", the one that XANO_PROFILE or the file picks.
func LoadProfile(name string) (Profile, error) {
	const signIn = "Sign in with Xano's own CLI, which writes that file, or name another in XANO_CONFIG."
	for _, variable := range []string{"XANO_CONFIG", "XANO_PROFILE"} {
		if value, set := os.LookupEnv(variable); set && value == "" {
			return Profile{}, fault.Invalidf("%s is set but empty", variable).WithHint("Give it a value, or unset it.")
		}
	}
	home, _ := os.UserHomeDir() // without a home folder, the file is simply not found
	path := cmp.Or(os.Getenv("XANO_CONFIG"), filepath.Join(cmp.Or(home, "~"), ".xano", "credentials.yaml"))
	content, err := input.Read(path, os.Stdin)
	if err != nil {
		return Profile{}, fault.From(err).WithHint(signIn)
	}
	file, ok := parseCredentials(content)
	if !ok {
		return Profile{}, fault.Invalidf("%s is not a Xano credentials file with profiles", path).WithHint(signIn)
	}
	name = cmp.Or(name, os.Getenv("XANO_PROFILE"), file.Default, "default")
	entry, ok := file.Profiles[name]
	if !ok {
		err := fault.Unknown("Xano profile", name, slices.Sorted(maps.Keys(file.Profiles)))
		return Profile{}, err.WithHint("%s", strings.TrimSpace(err.Hint+" Pick one from "+path+" with --xano-profile."))
	}
	origin, err := url.Parse(strings.TrimRight(strings.TrimSpace(entry.Origin), "/"))
	switch {
	case err != nil || !isUsableOrigin(origin):
		return Profile{}, fault.Invalidf("profile %q in %s has no usable instance_origin", name, path).
			WithHint("It is a URL that starts with https://.")
	case entry.Token == "":
		return Profile{}, fault.Invalidf("profile %q in %s has no access_token", name, path).WithHint(signIn)
	}
	return Profile{name, origin, backend.Secret(strings.TrimSpace(string(entry.Token))), entry.Insecure}, nil
}

// parseCredentials returns no error, since the parser's own message could quote a token.
func parseCredentials(content input.File) (file credentialsFile, ok bool) {
	text, err := content.Text()
	if err != nil || len(text) > input.MaxSettings {
		return file, false
	}
	err = yaml.Unmarshal([]byte(text), &file)
	return file, err == nil && len(file.Profiles) > 0
}

func isUsableOrigin(origin *url.URL) bool {
	isWeb := origin.Scheme == "https" || origin.Scheme == "http"
	return isWeb && origin.Host != "" && origin.User == nil && origin.RawQuery == ""
}
