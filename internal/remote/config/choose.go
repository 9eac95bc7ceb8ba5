package config

import (
	"cmp"
	"os"
	"os/user"
	"path/filepath"
	"runtime"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Reason says why a store was chosen.
type Reason string

// The reasons, in the order in which they are tried.
const (
	ByStoreFlag       Reason = "store_flag"
	ByProfileFlag     Reason = "profile_flag"
	ByStoreVariable   Reason = "store_variable"
	ByProfileVariable Reason = "profile_variable"
	ByCurrentProfile  Reason = "current_profile"
	ByDefault         Reason = "default"
)

// Words returns the reason as a user knows it.
func (r Reason) Words() string {
	return map[Reason]string{
		ByStoreFlag: "--store", ByProfileFlag: "--profile", ByCurrentProfile: "current profile", ByDefault: "default",
		ByStoreVariable: string(storeVariable), ByProfileVariable: string(profileVariable),
	}[r]
}

// Choice is the store to use.
type Choice struct {
	Location Location
	Reason   Reason
	Profile  Profile // zero unless the store came from a profile
}

// Choose picks the store. Either flag is its zero value if it was not given.
func (c *Config) Choose(storeFlag Location, profileFlag rbac.Name) (Choice, error) {
	switch {
	case storeFlag != Location{} && profileFlag != "":
		return Choice{}, fault.Invalidf("--store and --profile both choose a store").WithHint("Give one of them.")
	case storeFlag != Location{}:
		return Choice{Location: storeFlag, Reason: ByStoreFlag}, nil
	case profileFlag != "":
		return c.chooseProfile(profileFlag, ByProfileFlag)
	}
	if text, err := c.lookup(storeVariable); err != nil {
		return Choice{}, err
	} else if text != "" {
		location, err := ParseLocation(text)
		return Choice{Location: location, Reason: ByStoreVariable}, err
	}
	switch name, err := c.lookup(profileVariable); {
	case err != nil:
		return Choice{}, err
	case c.unreadable != nil:
		return Choice{}, c.unreadable
	case name != "":
		return c.chooseProfile(rbac.Name(name), ByProfileVariable)
	case c.Current != "":
		return c.chooseProfile(c.Current, ByCurrentProfile)
	case c.missing:
		return Choice{}, fault.Invalidf("there is no config file at %s", c.path).
			WithHint("Check the path, or name a store with --store.")
	}
	folder, err := dataFolder()
	if err != nil {
		return Choice{}, fault.Invalidf("there is no data folder for the default store: %v", err).
			WithHint("Name a store with --store.")
	}
	return Choice{Location: Location{SQLite, filepath.Join(folder, "permctl", "permctl.db")}, Reason: ByDefault}, nil
}

func (c *Config) chooseProfile(name rbac.Name, reason Reason) (Choice, error) {
	p, err := c.Profile(name)
	if err != nil {
		return Choice{}, cmp.Or(c.unreadable, err)
	}
	location, err := p.Location()
	return Choice{location, reason, *p}, err
}

func dataFolder() (string, error) {
	if folder := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(folder) {
		return folder, nil
	}
	switch runtime.GOOS {
	case "windows":
		return os.UserCacheDir() // %LocalAppData%, which does not roam
	case "darwin":
		return os.UserConfigDir() // ~/Library/Application Support
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

// Actor returns whom a write to a local store is recorded under.
func (c *Config) Actor() rbac.Actor {
	if actor := c.env.GetString(string(actorVariable)); actor != "" {
		return rbac.Actor(actor)
	}
	if u, err := user.Current(); err == nil && u.Username != "" {
		return rbac.Actor(u.Username)
	}
	return rbac.Actor(cmp.Or(os.Getenv("USER"), "unknown"))
}
