package store

import (
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"permctl/internal/base/fault"
)

func TestABrokenConnectionIsRecognisedInAnyLanguage(t *testing.T) {
	if !isBrokenConnection(&pgconn.PgError{Severity: "ВАЖНО", SeverityUnlocalized: "FATAL"}) {
		t.Error("a fatal error in Russian does not count as a broken connection")
	}
	if isBrokenConnection(&pgconn.PgError{Severity: "FEHLER", SeverityUnlocalized: "ERROR"}) {
		t.Error("an ordinary error in German counts as a broken connection")
	}
}

func TestAParameterThatPermctlCannotHonourIsRefusedByName(t *testing.T) {
	for name, value := range map[string]string{
		"gssencmode": "require", "sslcrl": "revoked.pem", "ssl_min_protocol_version": "TLSv1.3",
		"requiressl": "1", "oauth_client_secret": "hunter2",
	} {
		err := dropClientParameters("the store", map[string]string{"keepalives": "0", name: value})
		if !fault.Is(err, fault.Invalid) || !strings.Contains(err.Error(), name) || strings.Contains(err.Error(), value) {
			t.Errorf("%s=%s gives %v", name, value, err)
		}
	}
}
