package config_test

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/base/fault"
	"permctl/internal/remote/config"
)

func TestLocationsAreShownWithoutTheirPassword(t *testing.T) {
	for _, c := range []struct {
		text  string
		kind  config.Kind
		shown string
	}{
		{"team.db", config.SQLite, "team.db"},
		{"./localhost:8080", config.SQLite, "./localhost:8080"},
		{"access/Team.YAML", config.AccessFile, "access/Team.YAML"},
		{"https://permctl.example.com/", config.Server, "https://permctl.example.com"},
		{"postgres://app:hunter2@db/team", config.PostgreSQL, "postgres://app@db/team"},
		{"postgres://app:hunter2@x@db/team", config.PostgreSQL, "postgres://app@db/team"},
		{"postgresql://app:hunter2@a:5432,b:5432/team", config.PostgreSQL, "postgresql://app@a:5432,b:5432/team"},
		{"postgres://db/team?password=hunter2&sslmode=require", config.PostgreSQL, "postgres://db/team?sslmode=require"},
		{"postgres://db/team?sslpassword=hunter2", config.PostgreSQL, "postgres://db/team"},
		{"postgres://db/team?pass%77ord=hunter2", config.PostgreSQL, "postgres://db/team"},
	} {
		location, err := config.ParseLocation(c.text)
		if err != nil || location.Kind != c.kind || location.String() != c.shown {
			t.Errorf("%s: got %s %s (%v), want %s %s", c.text, location.Kind, location, err, c.kind, c.shown)
		}
	}
}

func TestWhatIsNoLocationIsRefusedAndNotQuoted(t *testing.T) {
	for _, text := range []string{
		" ",
		"localhost:8080",
		"host=db user=app password=hunter2",
		"mysql://app:hunter2@db/team",
		"https://app:hunter2@permctl.example.com",
		"https://permctl.example.com?token=hunter2",
		"postgres://app:hunter2/x@db/team",
		"postgres://app:hunter2?x@db/team",
	} {
		location, err := config.ParseLocation(text)
		if err == nil {
			t.Errorf("%q was read as %s", text, location.Kind)
			continue
		}
		if said := fmt.Sprint(err, fault.From(err).Hint); strings.Contains(said, "hunter2") {
			t.Errorf("%q: the error gives the password away: %s", text, said)
		}
	}
}
