package teamtest

import (
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"strings"
	"testing"
)

// Skip skips a test for want of something that CI provides. Under PERMCTL_TEST_NO_SKIP, that is a failure.
func Skip(tb testing.TB, why string) {
	tb.Helper()
	if os.Getenv("PERMCTL_TEST_NO_SKIP") != "" {
		tb.Fatalf("%s, and skipping is not allowed", why)
	}
	tb.Skip(why)
}

// Slow skips a test under -short, even under PERMCTL_TEST_NO_SKIP. It is for a test that takes long,
// or that needs another program or the git history.
func Slow(tb testing.TB) {
	tb.Helper()
	if testing.Short() {
		tb.Skip("not in the quick suite")
	}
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
	Slow(tb)
	database := os.Getenv(variable)
	if database == "" {
		Skip(tb, variable+" is not set")
	}
	// The store package registers the driver. Importing it here would slow the link of every package's tests.
	db := Must(sql.Open("pgx", database))(tb)
	defer db.Close()
	schema := "test_" + strings.ToLower(rand.Text())
	Must(db.ExecContext(tb.Context(), "CREATE SCHEMA "+schema))(tb)
	u := Must(url.Parse(database))(tb)
	query := u.Query()
	query.Set("search_path", schema)
	u.RawQuery = query.Encode()
	return u.String()
}
