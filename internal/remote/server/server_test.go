package server_test

import (
	"strings"
	"testing"

	"permctl/internal/remote/server"
)

func TestPlainHTTPBeyondLoopbackIsRefusedBeforeListening(t *testing.T) {
	if _, err := server.Listen(t.Context(), server.Options{Address: ":0"}); err == nil || !strings.Contains(err.Error(), "plain HTTP") {
		t.Errorf("got %v", err)
	}
}
