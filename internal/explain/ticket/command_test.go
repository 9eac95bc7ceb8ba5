package ticket

import (
	"strings"
	"testing"

	"permctl/internal/model/rbac"
)

func TestEveryCommandAsksAKnownQuestion(t *testing.T) {
	for command, question := range commandQuestions() {
		if _, err := rbac.ParseTopic(question); err != nil && !strings.Contains(err.Error(), "does not state") {
			t.Errorf("xano %s: %v", command, err)
		}
	}
}
