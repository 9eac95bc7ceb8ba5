package config_test

import (
	"os"
	"path/filepath"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/rbac"
	"permctl/internal/remote/config"
	"permctl/internal/storage/backend"
)

const profiles = `current: work
profiles:
  - {name: work, store: "https://work.example.com", token: work-token}
  - {name: bare, store: "https://bare.example.com"}
`

type environment map[string]string

// load reads the profiles, with no variable of permctl's set but the given ones.
func load(t *testing.T, env environment) *config.Config {
	t.Helper()
	for _, name := range []string{"PERMCTL_STORE", "PERMCTL_PROFILE", "PERMCTL_TOKEN"} {
		t.Setenv(name, env[name]) // and put it back after the test
		if _, given := env[name]; !given {
			if err := os.Unsetenv(name); err != nil {
				t.Fatal(err)
			}
		}
	}
	path := filepath.Join(t.TempDir(), "config.yaml")
	if err := os.WriteFile(path, []byte(profiles), 0o600); err != nil {
		t.Fatal(err)
	}
	return teamtest.Must(config.Load(path))(t)
}

func TestWhichStoreIsChosen(t *testing.T) {
	file := teamtest.Must(config.ParseLocation("flag.db"))(t)
	both := environment{"PERMCTL_STORE": "variable.db", "PERMCTL_PROFILE": "bare"}
	for name, c := range map[string]struct {
		store   config.Location
		profile rbac.Name
		env     environment
		want    string // empty for an error
	}{
		"--store before the variables":           {store: file, env: both, want: "flag.db"},
		"--profile before the variables":         {profile: "work", env: both, want: "https://work.example.com"},
		"the store's variable before the other":  {env: both, want: "variable.db"},
		"the profile's variable before the file": {env: environment{"PERMCTL_PROFILE": "bare"}, want: "https://bare.example.com"},
		"the current profile":                    {want: "https://work.example.com"},
		"both flags":                             {store: file, profile: "work"},
		"an unknown profile does not fall back":  {env: environment{"PERMCTL_PROFILE": "home"}},
		"an empty variable does not fall back":   {env: environment{"PERMCTL_STORE": ""}},
	} {
		t.Run(name, func(t *testing.T) {
			choice, err := load(t, c.env).Choose(c.store, c.profile)
			if got := choice.Location.String(); got != c.want || (err != nil) != (c.want == "") {
				t.Errorf("got %q (%v), want %q", got, err, c.want)
			}
		})
	}
}

func TestATokenGoesToItsOwnServer(t *testing.T) {
	const other = "https://other.example.com"
	for name, c := range map[string]struct {
		profile rbac.Name
		env     environment
		want    backend.Secret // empty for an error
	}{
		"the profile's":               {want: "work-token"},
		"the variable's, before that": {env: environment{"PERMCTL_TOKEN": "given\n"}, want: "given"},
		"not another profile's":       {profile: "bare"},
		"not the current profile's, for a store in a variable": {env: environment{"PERMCTL_STORE": other}},
		"not the variable's, if that is for another store": {
			profile: "work", env: environment{"PERMCTL_STORE": other, "PERMCTL_TOKEN": "given"}, want: "work-token",
		},
	} {
		t.Run(name, func(t *testing.T) {
			settings := load(t, c.env)
			choice := teamtest.Must(settings.Choose(config.Location{}, c.profile))(t)
			token, _, err := settings.Token(t.Context(), choice)
			if token != c.want || (err != nil) != (c.want == "") {
				t.Errorf("got %q (%v), want %q", string(token), err, string(c.want))
			}
		})
	}
}
