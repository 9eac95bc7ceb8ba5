package config

import (
	"net"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Kind is a sort of store.
type Kind string

// The kinds of store.
const (
	SQLite     Kind = "sqlite"
	AccessFile Kind = "access_file"
	PostgreSQL Kind = "postgresql"
	Server     Kind = "server"
)

// Location says where a store is: a path or a URL. It may hold a password, which String leaves out.
type Location struct {
	Kind Kind
	raw  string
}

// ParseLocation reads a value of --store. Its errors never quote the text.
func ParseLocation(text string) (Location, error) {
	const forms = "Give a file's path, a postgres:// URL or an https:// URL."
	scheme, _, isURL := strings.Cut(text, "://")
	switch {
	case strings.TrimSpace(text) == "":
		return Location{}, fault.Invalidf("the store is empty").WithHint(forms)
	case fault.HasToken(text):
		return Location{}, rbac.CheckNoToken("store", text)
	case !isURL && strings.Contains(text, "password="):
		return Location{}, fault.Invalidf("the store looks like PostgreSQL settings").WithHint(forms)
	case !isURL && looksLikeAddress(text):
		return Location{}, fault.Invalidf("the store looks like a server's address, without its scheme").
			WithHint("Start it with https://, or http:// on this machine. For a file of that name, start it with ./")
	case !isURL && slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(filepath.Ext(text))):
		return Location{AccessFile, text}, nil
	case !isURL:
		return Location{SQLite, text}, nil
	}
	text = strings.TrimSpace(text)
	notValid := fault.Invalidf("the store is not a valid URL").
		WithHint("Check it, and percent-encode any special characters in a password.")
	scheme = strings.ToLower(strings.TrimSpace(scheme))
	if scheme == "postgres" || scheme == "postgresql" {
		if _, ok := withoutPassword(text); !ok {
			return Location{}, notValid
		}
		return Location{PostgreSQL, text}, nil
	}
	u, err := url.Parse(text)
	if err != nil || strings.Contains(u.Path+u.Fragment, "@") {
		return Location{}, notValid
	}
	if scheme == "http" || scheme == "https" {
		if u.Host == "" || u.User != nil || u.RawQuery != "" || u.Fragment != "" {
			return Location{}, fault.Invalidf("a server's URL has a host, and no user, password or query").
				WithHint("Give one such as https://permctl.example.com, and the token in PERMCTL_TOKEN or a profile.")
		}
		return Location{Server, strings.TrimRight(text, "/")}, nil
	}
	return Location{}, fault.Invalidf("permctl has no store of the kind %s://", u.Scheme).WithHint(forms)
}

// looksLikeAddress is true of HOST:PORT, which would otherwise quietly become a new file.
func looksLikeAddress(text string) bool {
	host, port, err := net.SplitHostPort(strings.TrimSuffix(text, "/"))
	_, portErr := strconv.ParseUint(port, 10, 16)
	return err == nil && portErr == nil && !strings.ContainsAny(host, `/\`)
}

// Reveal returns the location as it was given, to connect with.
func (l Location) Reveal() string { return l.raw }

// String returns the location without any password.
func (l Location) String() string {
	if l.Kind != PostgreSQL {
		return l.raw
	}
	shown, _ := withoutPassword(l.raw)
	return shown
}

// withoutPassword cuts the passwords out of a PostgreSQL URL. It reports false if it cannot
// tell where a password ends. net/url cannot do this: it refuses several hosts, and a socket's folder.
func withoutPassword(raw string) (_ string, ok bool) {
	scheme, rest, _ := strings.Cut(raw, "://")
	rest, query, _ := strings.Cut(rest, "?")
	hosts, database, hasDatabase := strings.Cut(rest, "/")
	lastHost := hosts[strings.LastIndex(hosts, ",")+1:]
	if at := strings.LastIndex(hosts, "@"); at >= 0 {
		user, _, _ := strings.Cut(hosts[:at], ":")
		hosts = user + hosts[at:]
	} else if strings.Contains(query, "@") && strings.Contains(hosts, ":") && !looksLikeAddress(lastHost) {
		return "", false // a ? in the password
	}
	shown := scheme + "://" + hosts
	if hasDatabase {
		shown += "/" + database
	}
	parameters := slices.DeleteFunc(strings.Split(query, "&"), func(parameter string) bool {
		name, _, hasValue := strings.Cut(parameter, "=")
		name, err := url.QueryUnescape(name)
		return err != nil || !hasValue || strings.Contains(strings.ToLower(name), "password")
	})
	if len(parameters) > 0 {
		shown += "?" + strings.Join(parameters, "&")
	}
	return shown, !strings.Contains(database, "@")
}

// IsFile reports whether the location is a path.
func (l Location) IsFile() bool { return l.Kind == SQLite || l.Kind == AccessFile }
