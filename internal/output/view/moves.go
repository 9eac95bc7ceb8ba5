package view

import (
	"slices"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// What a table says in place of all that comes or goes with a workspace.
const (
	canEnter    = "can now enter"
	cannotEnter = "can no longer enter"
)

// moveRow is what one member gains or loses at some places.
type moveRow struct{ where, what string }

// movesOf makes moves: differences that have nothing on the left, and what is gained or lost on the right.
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

// workspacesEnteredOrLeft returns the workspaces that some moves enter or leave.
func workspacesEnteredOrLeft(moves []rbac.Difference) (workspaces []rbac.PlaceName) {
	for _, d := range moves {
		if d.Permission == rbac.PermWorkspace && d.Right.Has(rbac.Read) {
			workspaces = append(workspaces, d.Place.Name())
		}
	}
	return lists.Distinct(workspaces)
}

// moveRows has one row of words for some whole workspaces. Of the moves in those, it names only sensitive gains.
func moveRows(moves []rbac.Difference, whole []rbac.PlaceName, words string, areGains bool) (rows []moveRow) {
	if len(whole) > 0 {
		rows = append(rows, moveRow{"in " + somePlaces(whole), words})
	}
	moves = slices.DeleteFunc(slices.Clone(moves), func(d rbac.Difference) bool {
		isInside := slices.Contains(whole, rbac.PlaceName{Workspace: d.Place.Name().Workspace})
		return isInside && (!areGains || !isSensitiveMove(d))
	})
	for _, row := range lists.GroupBy(groupAcrossPlaces(moves), func(d sharedDifference) string { return d.placesKey }) {
		values := lists.Map(row, func(d sharedDifference) string { return d.Permission.String() + "=" + d.Right.Letters() })
		where := "in " + somePlaces(row[0].places) + viaSuffix(row[0].Via)
		rows = append(rows, moveRow{where, strings.Join(values, ", ")})
	}
	return rows
}
