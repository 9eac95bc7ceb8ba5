package indirect

import (
	"cmp"
	"slices"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Design is the role with the fewest grants that allows some tasks.
type Design struct {
	Values rbac.Values
	Grants []GrantReason // in the order in which the tasks called for them

	// Unplaced are the tasks that the present settings of every workspace or tenant prevent, whatever the role.
	Unplaced []rbac.Topic

	tasks []rbac.Question // the tasks, as questions without a member or a place
	team  sampleTeam
}

// GrantReason is a grant of a designed role, with the tasks that call for it.
type GrantReason struct {
	Grant rbac.Topic   `json:"grant"`
	Tasks []rbac.Topic `json:"tasks"`
}

// sampleTeam is a made-up team on the same instance, in which a role is tried out. It has one member, and one workspace
// and one tenant whose settings allow everything.
type sampleTeam struct {
	instance rbac.Instance
}

func (m sampleTeam) with(values rbac.Values) (*rbac.State, *rbac.Member, rbac.Place) {
	const role, member, workspace, tenant = rbac.FirstID, rbac.FirstID + 1, rbac.FirstID + 2, rbac.FirstID + 3
	stored, err := rbac.NewStored(rbac.Snapshot{
		Scope: rbac.Everything(), Instance: m.instance, NextID: tenant + 1,
		Roles:      []*rbac.Role{{ID: role, Name: "role", Values: values}},
		Members:    []*rbac.Member{{ID: member, Email: "holder@example.com", Role: role}},
		Workspaces: []*rbac.Workspace{{ID: workspace, Name: "workspace", Marketplace: true}},
		Tenants: []*rbac.Tenant{{
			ID: tenant, Workspace: workspace, Name: "tenant", TenantSettings: rbac.TenantSettings{Tier: 3, RBAC: true},
		}},
	})
	if err != nil {
		panic(err) // every id above is there
	}
	s := stored.InForce()
	return s, s.MemberByID(member), s.PlaceByID(rbac.PlaceID{Workspace: workspace, Tenant: tenant})
}

// ask returns a task as a question about a holder of a role in the sample team. The question is about the tenant if the
// task needs a tenant, and otherwise about the workspace.
func (m sampleTeam) ask(values rbac.Values, q rbac.Question) (*rbac.State, rbac.Question) {
	s, member, place := m.with(values)
	if q.Topic.Place() != rbac.AtTenant {
		place.Tenant = nil
	}
	q.Member, q.Place = member, place
	return s, q
}

// DesignRole returns the fewest grants, gates included, with which a holder can do each task. The tasks name no member,
// and name a place only in a route's path.
func DesignRole(s *rbac.State, tasks []rbac.Ask) (d Design, err error) {
	d.team = sampleTeam{s.Instance}
	for _, task := range tasks {
		q, err := questionOf(s, task)
		if err != nil {
			return d, err
		}
		d.tasks = append(d.tasks, q)
		empty, asked := d.team.ask(rbac.Values{}, q)
		for _, c := range empty.Decide(asked).Checks {
			if c.OnGrant() {
				d.add(c.Grant, q.Topic)
			}
		}
	}
	for i, q := range d.tasks {
		if err := d.checkPossible(s, q, tasks[i].Topic.Call); err != nil {
			return d, err
		}
	}
	return d, nil
}

func questionOf(s *rbac.State, task rbac.Ask) (rbac.Question, error) {
	task.Topic.Call = nil
	task, err := s.Locate(task) // this sets the way in for a route
	if err != nil {
		return rbac.Question{}, err
	}
	q, err := s.Situation(rbac.PlaceName{}, task.Via, task.Datasource)
	q.Topic = task.Topic
	return q, err
}

func (d *Design) add(grant rbac.Grant, task rbac.Topic) {
	d.Values[grant.Permission] |= grant.Level
	at := slices.IndexFunc(d.Grants, func(n GrantReason) bool { return n.Grant.Grant == grant })
	if at < 0 {
		at, d.Grants = len(d.Grants), append(d.Grants, GrantReason{Grant: rbac.Topic{Grant: grant}})
	}
	if !slices.Contains(d.Grants[at].Tasks, task) {
		d.Grants[at].Tasks = append(d.Grants[at].Tasks, task)
	}
}

// checkPossible refuses a task that the instance, or the tenant in its route, allows to no role.
func (d *Design) checkPossible(s *rbac.State, task rbac.Question, call *rbac.Call) error {
	model, q := d.team.ask(d.Values, task)
	if code, failed := firstFailure(model.Decide(q)); failed {
		return impossible(task.Topic, code)
	}
	var refusal error
	for _, place := range s.Places()[1:] {
		isNamed := call != nil && call.Tenant != "" && rbac.KeyOf(call.Tenant) == rbac.KeyOf(place.Name().Tenant)
		if (place.Tenant != nil) != (q.Place.Tenant != nil) || call != nil && call.Tenant != "" && !isNamed {
			continue
		}
		q.Member, q.Place = &rbac.Member{Role: rbac.Admin}, place
		code, failed := firstFailure(s.Decide(q))
		if !failed || code == rbac.CodeNoVisibleCluster { // the Admin's role causes that, not the place
			return nil
		}
		if isNamed {
			refusal = cmp.Or(refusal, impossible(task.Topic, code))
		}
	}
	if refusal == nil && task.Topic.NeedsWorkspace() {
		d.Unplaced = append(d.Unplaced, task.Topic)
	}
	return refusal
}

// firstFailure returns the first failed check that no grant could fix.
func firstFailure(d rbac.Decision) (code rbac.Code, failed bool) {
	at := slices.IndexFunc(d.Checks, func(c rbac.Check) bool { return !c.OK && !c.OnGrant() })
	if at < 0 {
		return 0, false
	}
	return d.Checks[at].Code, true
}

func impossible(task rbac.Topic, code rbac.Code) error {
	refuse := func(why, hint string) error {
		return fault.Invalidf("no role can do %s: %s", task, why).WithHint("%s", hint)
	}
	switch code {
	case rbac.CodeTenantSlots:
		return refuse("the instance has no tenant slot",
			"If it has one in Xano, record that with instance set --tenant-slots.")
	case rbac.CodeTier3Slots:
		return refuse("the instance has no tier 3 slot",
			"If it has one in Xano, record that with instance set --tier3-slots.")
	case rbac.CodeNoVisibleCluster:
		return refuse("the UI does not offer it to someone who can see a cluster, which another of the tasks needs",
			"Ask for it with --via api, or make two roles.")
	default:
		return refuse("the tenant's own settings do not allow it",
			"See which with explain, or write {tenant_name} in the route.")
	}
}

// ExtraAccess is an outcome that a role reaches, though none of its tasks asked for it.
type ExtraAccess struct {
	Outcome   DataOutcome `json:"outcome"`
	InTenants bool        `json:"in_tenants"` // and not in the workspace itself
	Ways      []Way       `json:"ways"`
}

// ExtraAccess lists what a role with some values can reach beyond the tasks, in a workspace or in a tenant
// that allows everything.
func (d Design) ExtraAccess(values rbac.Values) []ExtraAccess {
	s, member, tenant := d.team.with(values)
	all := []ExtraAccess{}
	for _, place := range []rbac.Place{{Workspace: tenant.Workspace}, tenant} {
		for _, outcome := range DataOutcomes() {
			isAsked := func(task rbac.Question) bool {
				inTenant := task.Topic.Place() == rbac.AtTenant
				if task.Topic.IsRoute() {
					task.Topic = taskOfRoute(task.Topic.Action)
				}
				coversOutcome := DataOutcomeOf(task.Topic) == outcome && (task.OnLive() || outcome == Secrets)
				return coversOutcome && inTenant == (place.Tenant != nil)
			}
			ways := Ways(s, rbac.Question{Member: member, Topic: outcome.Topic(), Place: place, Via: d.tasks[0].Via})
			if len(ways) > 0 && !slices.ContainsFunc(d.tasks, isAsked) {
				all = append(all, ExtraAccess{outcome, place.Tenant != nil, ways})
			}
		}
	}
	return all
}

// Lost lists the tasks that a role with the given values cannot do, for example after a setting takes a grant away.
func (d Design) Lost(values rbac.Values) (lost []rbac.Topic) {
	for _, task := range d.tasks {
		if s, q := d.team.ask(values, task); !s.Allows(q) {
			lost = append(lost, task.Topic)
		}
	}
	return lost
}

// Kept returns the grants that a role with some values still has.
func (d Design) Kept(values rbac.Values) []GrantReason {
	return slices.DeleteFunc(slices.Clone(d.Grants), func(r GrantReason) bool {
		return !values[r.Grant.Grant.Permission].Has(r.Grant.Grant.Level)
	})
}

// Settings returns the settings that give the designed values to an empty role.
func (d Design) Settings() (settings []rbac.Setting) {
	for p, levels := range d.Values.Held() {
		settings = append(settings, rbac.Setting{Permission: p, Op: rbac.Assign, Levels: levels})
	}
	return settings
}
