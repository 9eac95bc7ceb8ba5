package record_test

import (
	"testing"

	"permctl/internal/dev/scenes"
)

func TestMain(m *testing.M) { scenes.Main(m) }
