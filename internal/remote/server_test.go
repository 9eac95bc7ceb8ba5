package remote_test

import (
	"strings"
	"testing"

	"permctl/internal/remote"
)

func TestPlainHTTPBeyondLoopbackIsRefusedBeforeListening(t *testing.T) {
	if _, _, err := remote.Listen(t.Context(), remote.ServerOptions{Address: ":0"}); err == nil || !strings.Contains(err.Error(), "plain HTTP") {
		t.Errorf("got %v", err)
	}
}
