package store

import (
	"maps"
	"slices"

	"permctl/internal/base/fault"
)

// harmless reports whether permctl may pass over a value of a parameter.
type harmless func(value string) bool

func anyValue(string) bool { return true }

func only(values ...string) harmless {
	return func(value string) bool { return value == "" || slices.Contains(values, value) }
}

// clientParameters are the parameters of a URL that libpq acts on itself, and that the driver does not know. The driver
// would send them to the server as settings. A value is harmless unless it chooses the server, or asks for protection
// that permctl would not give. Go turns TCP keepalives on by itself, and accepts no TLS older than 1.2.
var clientParameters = map[string]harmless{
	"keepalives":                anyValue,
	"keepalives_idle":           anyValue,
	"keepalives_interval":       anyValue,
	"keepalives_count":          anyValue,
	"fallback_application_name": anyValue,
	"gsslib":                    anyValue,
	"sslcompression":            anyValue,
	"gssencmode":                only("disable", "prefer"),
	"gssdelegation":             only("0"),
	"load_balance_hosts":        only("disable"),
	"requiressl":                only("0"),
	"ssl_min_protocol_version":  only("TLSv1", "TLSv1.1", "TLSv1.2"),
	"ssl_max_protocol_version":  only("TLSv1.3"),
	"hostaddr":                  only(),
	"requirepeer":               only(),
	"sslcrl":                    only(),
	"sslcrldir":                 only(),
	"sslkeylogfile":             only(),
	"scram_client_key":          only(),
	"scram_server_key":          only(),
	"oauth_issuer":              only(),
	"oauth_client_id":           only(),
	"oauth_client_secret":       only(),
	"oauth_scope":               only(),
}

// dropClientParameters takes libpq's own parameters out of the settings that are sent to the server. It refuses a
// parameter that is not harmless, and does not quote the value, which may be a secret.
func dropClientParameters(store string, settings map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		isHarmless, isOfClient := clientParameters[name]
		if !isOfClient {
			continue
		}
		if !isHarmless(settings[name]) {
			return fault.Invalidf("permctl cannot do what the parameter %s asks for, in the URL of %s", name, store).
				WithHint("Remove the parameter. To encrypt the connection and check the server, " +
					"use sslmode=verify-full.")
		}
		delete(settings, name)
	}
	return nil
}
