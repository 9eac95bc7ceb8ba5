package indirect

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// Way names one way to an outcome. It is either one of the constants below, or a name in ways.tsv.
type Way string

// The ways that are not in the table.
const (
	Direct     Way = "direct"
	OtherWayIn Way = "other-way-in"
	Admin      Way = "admin"
	RBACOff    Way = "rbac-off"
	TenantRBAC Way = "tenant-rbac"
)

// DataOutcome is what a member ends up doing to live records or secrets, by any way. For example, record.delete and
// table.truncate both have the outcome Delete.
type DataOutcome string

// The outcomes.
const (
	View    DataOutcome = "view"
	Add     DataOutcome = "add"
	Edit    DataOutcome = "edit"
	Delete  DataOutcome = "delete"
	Secrets DataOutcome = "secrets"
)

// DataOutcomes lists every outcome.
func DataOutcomes() []DataOutcome { return []DataOutcome{View, Add, Edit, Delete, Secrets} }

// questions has the questions of each outcome. The first question represents the outcome.
var questions = map[DataOutcome]string{
	View:    "record.view; record.export; read content; read live-datasource",
	Add:     "record.add; record.import; create content; create live-datasource",
	Edit:    "record.edit; update content; update live-datasource",
	Delete:  "record.delete; table.truncate; delete content; delete live-datasource",
	Secrets: "env-var.view; tenant-env.view",
}

// DataOutcomeOf returns the outcome that a topic asks about, or "" if the table has no ways to it.
func DataOutcomeOf(topic rbac.Topic) DataOutcome { return table().outcomes[topic] }

// Topic returns the question that stands for the outcome.
func (o DataOutcome) Topic() rbac.Topic { return table().topics[o] }

// Topics returns the outcome's Topic. For a tenant's secrets, it adds the Tenant Center's question about them.
func (o DataOutcome) Topics(place rbac.Place) []rbac.Topic {
	if o == Secrets && place.Tenant != nil {
		return []rbac.Topic{o.Topic(), table().tenantSecrets}
	}
	return []rbac.Topic{o.Topic()}
}

// Row is one line of ways.tsv. A member who meets all its needs can reach its outcomes by its way.
type Row struct {
	Way      Way
	Needs    []rbac.Topic
	Inferred bool // Xano's page on roles does not say so

	place rbac.PlaceKind
	tier3 bool
	bit   waySet
}

// waySet has a bit for each way of the table.
type waySet uint32

//go:embed ways.tsv
var waysFile string

// index is ways.tsv and the questions above, parsed.
type index struct {
	rows     map[DataOutcome][]*Row
	outcomes map[rbac.Topic]DataOutcome
	topics   map[DataOutcome]rbac.Topic

	editTenant, manageRBAC, tenantSecrets rbac.Topic
}

// table parses ways.tsv on first use, so that other commands do not pay for it. It panics on a mistake in the file,
// which is part of the program.
var table = sync.OnceValue(func() *index {
	x := &index{
		rows: map[DataOutcome][]*Row{}, outcomes: map[rbac.Topic]DataOutcome{}, topics: map[DataOutcome]rbac.Topic{},
	}
	x.editTenant, x.manageRBAC = mustTopic("tenant.edit"), mustTopic("tenant.manage-rbac")
	x.tenantSecrets = mustTopic("tenant-env.view")
	for outcome, list := range questions {
		topics := mustTopics(list)
		x.topics[outcome] = topics[0]
		for _, topic := range topics {
			x.outcomes[topic] = outcome
		}
	}
	var ways []Way
	_, lines, _ := strings.Cut(waysFile, "\n")
	for line := range strings.Lines(lines) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		row := &Row{
			Way: Way(cells[0]), place: rbac.PlaceKind(cells[1]), Needs: mustTopics(cells[2]),
			tier3: rbac.Condition(cells[3]) == rbac.Tier3, Inferred: cells[5] == "inferred",
		}
		ways = lists.Distinct(append(ways, row.Way))
		row.bit = 1 << slices.Index(ways, row.Way)
		for outcome := range strings.SplitSeq(cells[4], "; ") {
			x.rows[DataOutcome(outcome)] = append(x.rows[DataOutcome(outcome)], row)
		}
	}
	return x
})

func mustTopics(list string) []rbac.Topic { return lists.Map(strings.Split(list, "; "), mustTopic) }

func mustTopic(text string) rbac.Topic {
	topic, err := rbac.ParseTopic(text)
	if err != nil {
		panic(err)
	}
	return topic
}

// appliesTo reports whether the row applies to a question at all, whoever asks it.
func (r *Row) appliesTo(q rbac.Question) bool {
	tenant := q.Place.Tenant
	switch {
	case r.place == rbac.AtWorkspace && tenant != nil, r.place == rbac.AtTenant && tenant == nil:
		return false
	case r.tier3 && tenant.Tier < 3:
		return false
	}
	return !slices.Contains(r.Needs, q.Topic)
}
