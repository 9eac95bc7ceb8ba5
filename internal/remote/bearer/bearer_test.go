package bearer_test

import (
	"net/url"
	"testing"

	"permctl/internal/remote/bearer"
)

// No connection is made: the origins are only looked at.
func TestPlainHTTPIsForLoopback(t *testing.T) {
	for origin, ok := range map[string]bool{
		"https://permctl.example": true, "http://localhost:1": true, "http://127.0.0.2": true, "http://[::1]:8477": true,
		"http://permctl.example": false, "http://localhost.example": false, "http://127.0.0.1.example": false,
	} {
		u, _ := url.Parse(origin)
		if err := bearer.CheckOrigin(u, false); (err == nil) != ok || bearer.CheckOrigin(u, true) != nil {
			t.Errorf("%s: %v", origin, err)
		}
	}
}
