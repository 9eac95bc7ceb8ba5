package ticket

import (
	"strconv"
	"strings"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// mention is something that a clause names.
type mention[T comparable] struct {
	value T
	in    *clause

	// isAmbiguous is set if the words could mean something else, as in "the payroll table".
	isAmbiguous bool
}

// text is a message that has been split into clauses, with everything that the clauses mention.
type text struct {
	clauses     []*clause
	routes      []mention[*address]
	commands    []mention[*address] // of Xano's CLI
	workspaces  []mention[rbac.Name]
	unknownIDs  []mention[rbac.XanoID] // of workspaces that are not recorded
	tenants     []mention[rbac.Name]
	datasources []mention[rbac.Datasource]
	ways        []mention[rbac.Via]

	// unknownPlaces are the names that the text calls a workspace or a tenant, but that the team does not have.
	unknownPlaces []string

	// isThread is set if the text includes an earlier message.
	isThread bool
}

// readText splits a message into clauses, and finds the routes, places, datasources and ways in that it mentions.
func readText(body string, s *rbac.State) text {
	body, addresses := cutCommands(cutAddresses(body))
	t := text{clauses: clausesOf(body)}
	names := namesOf(s)
	for _, c := range t.clauses {
		c.wording = lists.Map(c.words, func(w word) string { return w.text })
		t.findWays(c)
		for i, w := range c.words {
			if number, isMarker := strings.CutPrefix(w.text, addressMarker); isMarker {
				if n, err := strconv.Atoi(number); err == nil && n < len(addresses) {
					t.noteAddress(c, &addresses[n], s)
				}
				c.wording[i] = ""
			}
			t.findPlace(c, i, names, s)
			t.findUnknownPlace(c, i, names)
			t.findDatasource(c, i)
		}
	}
	return t
}

func (t *text) noteAddress(c *clause, a *address, s *rbac.State) {
	if a.isCommand {
		t.commands = append(t.commands, mention[*address]{value: a, in: c})
	} else if a.isCall() {
		t.routes = append(t.routes, mention[*address]{value: a, in: c})
	}
	if a.isMeta {
		t.ways = append(t.ways, mention[rbac.Via]{value: rbac.API, in: c})
	}
	if a.tenant != "" {
		t.tenants = append(t.tenants, mention[rbac.Name]{value: a.tenant, in: c})
	}
	t.noteXanoID(c, a.workspace, s)
}

func (t *text) noteXanoID(c *clause, id rbac.XanoID, s *rbac.State) {
	switch w := s.WorkspaceInXano(id); {
	case id == 0:
	case w == nil:
		t.unknownIDs = append(t.unknownIDs, mention[rbac.XanoID]{value: id, in: c})
	default:
		t.workspaces = append(t.workspaces, mention[rbac.Name]{value: w.Name, in: c})
	}
}

func (t *text) findWays(c *clause) {
	for _, found := range c.cues {
		switch found.kind {
		case cueUI:
			t.ways = append(t.ways, mention[rbac.Via]{value: rbac.UI, in: c, isAmbiguous: true})
		case cueAPI:
			t.ways = append(t.ways, mention[rbac.Via]{value: rbac.API, in: c})
			clear(c.wording[found.start:found.end])
		default:
		}
	}
}
