package store

import (
	"encoding/json"
	"time"

	"permctl/internal/model/rbac"
)

func (t *tx) addFreezeSteps(steps []rbac.FreezeStep) error {
	for i, step := range steps {
		details, err := json.Marshal(step)
		if err != nil {
			return err
		}
		endsAt := max(0, step.Until.UnixMicro())
		if err := t.insert(freezeStepsTable, step.Revision, i, step.Freeze, endsAt, string(details)); err != nil {
			return err
		}
	}
	return nil
}

// freezeSteps reads the steps, up to a revision, of each freeze that any step has made to last past a time.
func (t *tx) freezeSteps(to rbac.Revision, now time.Time) ([]rbac.FreezeStep, error) {
	if !t.has(freezeStepsTable) {
		return nil, nil
	}
	const query = "SELECT details FROM freeze_steps WHERE revision <= ? " +
		"AND began IN (SELECT began FROM freeze_steps WHERE ends_at > ?) ORDER BY revision, position"
	rows, err := column[string](t, query, to, now.UnixMicro())
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	steps := make([]rbac.FreezeStep, len(rows))
	for i, details := range rows {
		if err := json.Unmarshal([]byte(details), &steps[i]); err != nil {
			return nil, unreadable(t.engine, err)
		}
	}
	undone, err := t.undoneRevisions(steps[0].Revision, to)
	for i := range steps {
		steps[i].Undone = undone[steps[i].Revision]
	}
	return steps, err
}

// undoneRevisions finds the revisions in a range that are undone. An undo that was itself undone does not count.
func (t *tx) undoneRevisions(from, to rbac.Revision) (map[rbac.Revision]bool, error) {
	const query = "SELECT revision, undoes FROM revisions " +
		"WHERE revision BETWEEN ? AND ? AND undoes > 0 ORDER BY revision DESC"
	var revision, undoes rbac.Revision
	undone := map[rbac.Revision]bool{}
	err := t.query(query, args{from, to}, args{&revision, &undoes}, func() error {
		undone[undoes] = undone[undoes] || !undone[revision]
		return nil
	})
	return undone, err
}
