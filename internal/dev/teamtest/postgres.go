package teamtest

import (
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// Skip skips a test for want of something that CI provides. Under PERMCTL_TEST_NO_SKIP, that is a failure.
func Skip(tb testing.TB, why string) {
	tb.Helper()
	if os.Getenv("PERMCTL_TEST_NO_SKIP") != "" {
		tb.Fatalf("%s, and skipping is not allowed", why)
	}
	tb.Skip(why)
}

// PostgresURL returns the URL of an empty schema in the scratch database that PERMCTL_TEST_POSTGRES names.
func PostgresURL(tb testing.TB) string {
	tb.Helper()
	return schemaURL(tb, "PERMCTL_TEST_POSTGRES")
}

// PgBouncerURL is PostgresURL through the pooler that PERMCTL_TEST_PGBOUNCER names.
func PgBouncerURL(tb testing.TB) string {
	tb.Helper()
	return schemaURL(tb, "PERMCTL_TEST_PGBOUNCER")
}

func schemaURL(tb testing.TB, variable string) string {
	tb.Helper()
	database := os.Getenv(variable)
	if database == "" {
		Skip(tb, variable+" is not set")
	}
	conn := Must(pgx.Connect(tb.Context(), database))(tb)
	defer conn.Close(tb.Context())
	schema := "test_" + strings.ToLower(rand.Text())
	Must(conn.Exec(tb.Context(), "CREATE SCHEMA "+schema))(tb)
	u := Must(url.Parse(database))(tb)
	query := u.Query()
	query.Set("search_path", schema)
	u.RawQuery = query.Encode()
	return u.String()
}
