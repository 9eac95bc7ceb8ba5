// Package config chooses the store, from flags, the environment and profiles.
package config

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/natefinch/atomic"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v4"

	"permctl/internal/base/fault"
	"permctl/internal/base/input"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// variable is the name of an environment variable.
type variable string

const (
	storeVariable   variable = "PERMCTL_STORE"
	profileVariable variable = "PERMCTL_PROFILE"
	configVariable  variable = "PERMCTL_CONFIG"
	tokenVariable   variable = "PERMCTL_TOKEN"
	caFileVariable  variable = "PERMCTL_CA_FILE"
	actorVariable   variable = "PERMCTL_ACTOR"
)

// Config is the environment and the config file.
type Config struct {
	env  *viper.Viper
	path string // "" where the user has no config folder

	// missing is set if a file was named and is not there. Falling back to the
	// default store would then reach a store that was not meant.
	missing bool

	// unreadable is why the default file could not be opened. It matters only to a command that needs the profiles.
	unreadable error

	Contents
}

// Contents is what the config file holds. Profiles are a list because viper
// would lower-case the keys of a map, and split them at dots.
type Contents struct {
	Current  rbac.Name `mapstructure:"current"  yaml:"current,omitempty"`
	Profiles []Profile `mapstructure:"profiles" yaml:"profiles"`
}

// Load reads the config file at path or, for "", the file that PERMCTL_CONFIG names or the file in the user's config
// folder.
func Load(path string) (*Config, error) {
	c := &Config{env: viper.New()}
	c.env.AllowEmptyEnv(true)
	c.env.AutomaticEnv()
	if path == "" {
		var err error
		if path, err = c.lookup(configVariable); err != nil {
			return nil, err
		}
	}
	c.path = path
	if folder, err := os.UserConfigDir(); path == "" && err == nil {
		c.path = filepath.Join(folder, "permctl", "config.yaml")
	}
	data, err := os.ReadFile(c.path)
	if errors.Is(err, fs.ErrNotExist) {
		c.missing = path != ""
		return c, nil
	}
	if err != nil {
		c.unreadable = fault.Invalidf("cannot read the config file: %v", err).
			WithHint("Correct it, or name another with --config.")
		if path != "" {
			return nil, c.unreadable
		}
		return c, nil
	}
	if len(data) > input.MaxSettings || c.Contents.decode(data) != nil {
		// The parser's own message could quote a token.
		return nil, fault.Invalidf("the config file %s is not valid", c.path).
			WithHint("It is YAML with the keys current and profiles. " +
				"Correct it, or remove it and add the profiles again.")
	}
	return c, nil
}

// CheckReadable refuses a config file that could not be opened, for a command that needs the profiles.
func (c *Config) CheckReadable() error { return c.unreadable }

// decode reads every scalar as it was typed. Left to itself, viper would read the profile name 007 as 7.
func (c *Contents) decode(data []byte) error {
	text, err := input.File{Data: data}.Text()
	if err != nil {
		return err
	}
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil || document.Kind == 0 {
		return err
	}
	keepAsText(&document)
	var settings map[string]any
	if err := document.Decode(&settings); err != nil {
		return err
	}
	file := viper.New()
	if err := file.MergeConfigMap(settings); err != nil {
		return err
	}
	return file.UnmarshalExact(c)
}

func keepAsText(n *yaml.Node) {
	if n.Kind == yaml.ScalarNode && n.Tag != "!!null" && n.Tag != "!!merge" {
		n.Tag, n.Style = "!!str", yaml.DoubleQuotedStyle
	}
	for _, child := range n.Content {
		keepAsText(child)
	}
}

// lookup refuses a variable that is set but empty: an unset CI secret must not reach another store.
func (c *Config) lookup(name variable) (string, error) {
	value := c.env.GetString(string(name))
	if value == "" && c.env.IsSet(string(name)) {
		return "", fault.Invalidf("%s is set but empty", name).WithHint("Give it a value, or unset it.")
	}
	return value, nil
}

// Profile returns the profile with the given name.
func (c *Config) Profile(name rbac.Name) (*Profile, error) {
	if i := c.index(name); i >= 0 {
		return &c.Profiles[i], nil
	}
	err := fault.Unknown("profile", name, lists.Map(c.Profiles, func(p Profile) rbac.Name { return p.Name }))
	err.Hint = cmp.Or(err.Hint, "Add it with: permctl profile add NAME --store PATH|URL")
	return nil, err
}

func (c *Config) index(name rbac.Name) int {
	return slices.IndexFunc(c.Profiles, func(p Profile) bool { return rbac.KeyOf(p.Name) == rbac.KeyOf(name) })
}

// Add adds a profile.
func (c *Config) Add(p Profile) error {
	if err := cmp.Or(p.Name.Check("profile"), p.Name.CheckNew("profile")); err != nil {
		return err
	}
	if c.index(p.Name) >= 0 {
		return fault.Refusedf("profile %q already exists", p.Name).WithHint("To replace it, remove it first.")
	}
	c.Profiles = append(c.Profiles, p)
	slices.SortFunc(c.Profiles, func(a, b Profile) int { return cmp.Compare(rbac.KeyOf(a.Name), rbac.KeyOf(b.Name)) })
	return c.save()
}

// Use makes a profile current. With "", no profile is current.
func (c *Config) Use(name rbac.Name) error {
	c.Current = ""
	if name != "" {
		p, err := c.Profile(name)
		if err != nil {
			return err
		}
		c.Current = p.Name
	}
	return c.save()
}

// Remove removes a profile. If the profile was current, no profile is current afterwards.
func (c *Config) Remove(name rbac.Name) error {
	if _, err := c.Profile(name); err != nil {
		return err
	}
	if rbac.KeyOf(c.Current) == rbac.KeyOf(name) {
		c.Current = ""
	}
	i := c.index(name)
	c.Profiles = slices.Delete(c.Profiles, i, i+1)
	return c.save()
}

// save does not go through viper, whose write is not atomic.
func (c *Config) save() error {
	if c.path == "" {
		return fault.Invalidf("this user has no config folder").
			WithHint("Name a file with --config or %s.", configVariable)
	}
	data, err := yaml.Marshal(c.Contents)
	if err == nil {
		c.path, err = input.Absolute(c.path)
	}
	if err == nil {
		err = os.MkdirAll(filepath.Dir(c.path), 0o700)
	}
	if err == nil {
		// The new file takes the mode of the file that it replaces, or 0600 if there is none.
		_ = os.Chmod(c.path, 0o600)
		err = atomic.WriteFile(c.path, bytes.NewReader(data))
	}
	if err != nil {
		return fault.New(fault.Unavailable, "cannot write the config file: %v", err).
			WithHint("Check your permissions on its folder.")
	}
	return nil
}
