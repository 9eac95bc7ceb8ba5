package teamtest

import (
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

// PostgresURL returns the URL of an empty schema in the scratch database that
// PERMCTL_TEST_POSTGRES names. Without one it skips the test, which under
// PERMCTL_TEST_NO_SKIP is a failure.
func PostgresURL(tb testing.TB) string {
	tb.Helper()
	database := os.Getenv("PERMCTL_TEST_POSTGRES")
	if database == "" {
		if os.Getenv("PERMCTL_TEST_NO_SKIP") != "" {
			tb.Fatal("PERMCTL_TEST_POSTGRES is not set, and skipping is not allowed")
		}
		tb.Skip("PERMCTL_TEST_POSTGRES is not set")
	}
	conn, err := pgx.Connect(tb.Context(), database)
	if err != nil {
		tb.Fatal(err)
	}
	defer conn.Close(tb.Context())
	schema := "test_" + strings.ToLower(rand.Text())
	if _, err := conn.Exec(tb.Context(), "CREATE SCHEMA "+schema); err != nil {
		tb.Fatal(err)
	}
	u, err := url.Parse(database)
	if err != nil {
		tb.Fatal(err)
	}
	query := u.Query()
	query.Set("search_path", schema)
	u.RawQuery = query.Encode()
	return u.String()
}
