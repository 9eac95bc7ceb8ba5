package edit_test

import (
	"testing"
	"time"

	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
)

var lasting edit.Term

func TestImportingSuspendedEndsATemporaryAdmin(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Assign("Admin", "dev", teamtest.For(time.Hour)))
	s.Do(edit.Import{Rows: []edit.ImportRow{{Row: 2, Email: "dev@example.com", Role: "Suspended"}}})
	if role := s.Role("dev"); role != "Suspended" {
		t.Errorf("dev is %s", role)
	}
}

func TestClearingOverridesEndsTemporaryOnes(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Set("finance", "export=on", "shop", teamtest.For(time.Hour)))
	if !s.Can("finance", "export", "shop") {
		t.Fatal("the temporary override gives nothing")
	}
	clearing := teamtest.Assign("Billing", "finance", lasting)
	clearing.ClearOverrides = true
	s.Do(clearing)
	if s.Can("finance", "export", "shop") {
		t.Error("the temporary override is still in force")
	}
}

func TestAPullDoesNotMakeATemporaryRoleLast(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Assign("Admin", "dev", teamtest.For(time.Hour)), edit.Pull{Email: "dev@example.com", Role: "Admin"})
	during := s.Role("dev")
	s.Wait(time.Hour)
	if after := s.Role("dev"); during != "Admin" || after != "Developer" {
		t.Errorf("dev is %s, and then %s", during, after)
	}
}
