package view

import (
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// A table prints these words instead of every permission that is gained or lost with a whole workspace.
const (
	canEnter    = "can now enter"
	cannotEnter = "can no longer enter"
)

// moveRow is what one member gains or loses at some places.
type moveRow struct{ where, what string }

// movesOf keeps only the gains, or only the losses, of some differences. Each result is called a move: its Left is
// empty, and its Right holds the levels that were gained or lost.
func movesOf(differences []rbac.Difference, levels func(rbac.Difference) rbac.Levels) (moves []rbac.Difference) {
	for _, d := range differences {
		d.Left, d.Right = rbac.None, levels(d)
		if d.Right != rbac.None {
			moves = append(moves, d)
		}
	}
	return moves
}

func isSensitiveMove(d rbac.Difference) bool { return d.Right&d.Permission.Sensitive() != rbac.None }

// workspacesEnteredOrLeft returns the workspaces in which the moves give or take the right to enter.
func workspacesEnteredOrLeft(moves []rbac.Difference) (workspaces []rbac.PlaceName) {
	for _, d := range moves {
		if d.Permission == rbac.PermWorkspace && d.Right.Has(rbac.Read) {
			workspaces = append(workspaces, d.Place.Name())
		}
	}
	return lists.Distinct(workspaces)
}

// moveRows groups moves into rows. The workspaces in whole share one row with the given words, and the only moves that
// are listed for those workspaces are sensitive gains.
func moveRows(moves []rbac.Difference, whole []rbac.PlaceName, words string, areGains bool) (rows []moveRow) {
	if len(whole) > 0 {
		rows = append(rows, moveRow{"in " + somePlaces(whole), words})
	}
	moves = slices.DeleteFunc(slices.Clone(moves), func(d rbac.Difference) bool {
		isInside := slices.Contains(whole, rbac.PlaceName{Workspace: d.Place.Name().Workspace})
		return isInside && (!areGains || !isSensitiveMove(d))
	})
	placesKey := func(d sharedDifference) string { return d.placesKey }
	setting := func(d sharedDifference) string { return d.Permission.String() + "=" + d.Right.Letters() }
	for _, row := range lists.GroupBy(groupAcrossPlaces(moves), placesKey) {
		values := lists.Map(row, setting)
		where := "in " + somePlaces(row[0].places) + viaSuffix(row[0].Via)
		rows = append(rows, moveRow{where, strings.Join(values, ", ")})
	}
	return rows
}
