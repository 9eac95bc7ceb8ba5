package xano

import (
	"encoding/json"
	"testing"

	"permctl/internal/model/rbac"
)

func TestWhatANumberMeans(t *testing.T) {
	for _, c := range []struct {
		permission rbac.Permission
		raw        string
		levels     rbac.Levels
		reading    Reading
	}{
		{rbac.PermDatabase, `0`, rbac.None, Known},
		{rbac.PermDatabase, `15`, rbac.CRUD, Known},
		{rbac.PermDatabase, `"15"`, rbac.CRUD, Known},
		{rbac.PermDatabase, `15.0`, rbac.CRUD, Known},
		{rbac.PermDatabase, `6`, rbac.Read | rbac.Update, Assumed},
		{rbac.PermDatabase, `16`, rbac.None, Unrecognized},
		{rbac.PermDatabase, `-1`, rbac.None, Unrecognized},
		{rbac.PermDatabase, `true`, rbac.None, Unrecognized},
		{rbac.PermDatabase, `null`, rbac.None, Unrecognized},
		{rbac.PermExport, `16`, rbac.PermExport.Full(), Known},
		{rbac.PermExport, `15`, rbac.None, Unrecognized},
		{rbac.PermExport, `1`, rbac.None, Unrecognized},
	} {
		v := Numbers{Key(c.permission.Key()): json.RawMessage(c.raw)}.Value(c.permission)
		if v.Levels != c.levels || v.Reading != c.reading || v.Doubtful() != (c.reading != Known) {
			t.Errorf("%s=%s: got %+v, want %v with reading %d", c.permission, c.raw, v, c.levels, c.reading)
		}
	}
	if v := (Numbers{}).Value(rbac.PermDatabase); v.Reading != Absent || v.Levels != rbac.None {
		t.Errorf("a key that is not there: got %+v", v)
	}
}
