package ticket_test

import (
	"fmt"
	"strings"
	"testing"

	"permctl/internal/dev/teamtest"
	"permctl/internal/explain/ticket"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
)

// asked spells the best reading of each failure.
func asked(read ticket.Ticket) string {
	var all []string
	for _, r := range read.Readings {
		if r.Rank == ticket.Best {
			all = append(all, strings.Join(strings.Fields(fmt.Sprint(r.Topic, r.Places, " ", r.Datasource, " ", r.Via)), " "))
		}
	}
	return strings.Join(all, "; ")
}

func TestWhatIsAsked(t *testing.T) {
	s := sampleTeam(t)
	for _, c := range []struct{ text, want string }{
		// The part that fails.
		{"I can view rows in shop but I can't delete them", "record.delete [shop]"},
		{"I can edit functions in shop but not tasks", "update tasks [shop]"},
		{"I don't need to delete anything. I can't see the tasks in shop", "read tasks [shop]"},
		{"I can't edit or delete rows in shop", "record.edit [shop]; record.delete [shop]"},
		{"I can't see tasks in shop, and I can't upload files in sandbox", "read tasks [shop]; create files [sandbox]"},
		{"In shop I can't see tasks, and also the Marketplace is gone", "read tasks [shop]; marketplace.open [shop]"},
		{"I can't see tasks in shop. Also, I can't delete functions.", "read tasks [shop]; delete functions [shop]"},

		{"I should be able to upload files in shop but I can't", "create files [shop]"},
		{"I can't view logs or delete files in shop", "history.view [shop]; delete files [shop]"},
		{"I can't remove a step from a function in shop", "update functions [shop]"},
		{"I can't change anything in shop", "record.edit [shop]"},
		{"I can't change the CORS settings of the API group in shop", "update api [shop]"},

		{"Slammed today: I can't edit rows in shop", "record.edit [shop]"},
		{"Subject: https://x.example/a?b=1,c,d,e\n\nI can't edit rows in shop", "record.edit [shop]"},

		// The place.
		{"Editing rows works everywhere except in shop", "record.edit [shop]"},
		{"I don't need to upload files in shop, I just can't see the tasks", "read tasks [shop]"},
		{"I can't edit rows in shpo", "record.edit [shop]"},
		{"I can't edit rows in shop. In the sandbox it works.", "record.edit [shop]"},
		{"Editing rows works in sandbox but not in shop", "record.edit [shop]"},
		{"I can't edit rows in shop, not payroll", "record.edit [shop]"},
		{"I can't edit rows in shop and sandbox", "record.edit [shop sandbox]"},
		{"I can't edit rows in shop, sandbox and payroll", "record.edit [shop sandbox payroll]"},
		{"I can't edit rows in shop. Same in sandbox.", "record.edit [shop sandbox]"},
		{"I'm on the payroll team and I can't edit rows in shop", "record.edit [shop]"},
		{"I can't edit the payroll table in shop", "table.alter [shop]"},
		{"I can't edit rows in shop. Thanks, Ada, Payroll", "record.edit [shop]"},
		{"I can edit rows in acme but not in globex", "record.edit [shop/globex]"},
		{"I can't edit rows in workspace 3", "record.edit [shop]"},
		{"I can't edit rows at https://x.example.com/workspace/3-0/database/9", "record.edit [shop]"},
		{"I can't open payroll", "workspace.enter [payroll]"},

		// The datasource.
		{"I can't edit rows in shop like I can on staging", "record.edit [shop]"},
		{"I can't edit rows in shop except on staging", "record.edit [shop]"},
		{"I can only edit rows on staging in shop", "record.edit [shop]"},
		{"I tested on staging and now can't edit rows in shop", "record.edit [shop]"},
		{"I can edit rows on staging but not on live in shop", "record.edit [shop] live"},
		{"I can edit rows on live but not on staging in shop", "record.edit [shop] staging"},
		{"I can't edit rows in shop. On staging it works.", "record.edit [shop]"},
		{"I can't edit rows in shop. It is not the staging datasource.", "record.edit [shop]"},

		// The way in.
		{"My script can't delete rows in shop", "record.delete [shop] api"},
		{"I can't delete rows in shop. With my token it works.", "record.delete [shop]"},
		{"Deleting rows in shop works in the UI but not with the CLI", "record.delete [shop] api"},
		{"I can't create an MCP server in shop", "create ai-tools [shop]"},
		{"GET /api:meta/workspace/3/release 200\nPOST /api:meta/workspace/3/release 403", "POST /workspace/{workspace_id}/release [shop] api"},

		// A customer, an order or a user is a record first.
		{"cannot delete a customer in shop", "record.delete [shop]"},
		{"I can't edit a user in shop", "record.edit [shop]"},
		{"I can't add an order in shop", "record.add [shop]"},
		{"I can't delete a customer in acme", "record.delete [shop/acme]"},
		{"I can't delete a customer in the acme tenant", "record.delete [shop/acme]"},
		{"I get permission denied when deleting customers in shop", "record.delete [shop]"},
		{"I can't delete the customer's tenant in shop", "tenant.delete [shop]"},
		{"I can't delete an old customer in acme", "record.delete [shop/acme]"},
		{"I can't create a customer environment in shop", "tenant.create [shop]"},
		{"I can't delete the customer table in shop", "table.delete [shop]"},

		// A command of Xano's CLI.
		{"xano release delete v1 --workspace shop\nError: Access Denied", "release.delete [shop] api"},
		{"$ xano release:delete v1 -w=3\nError: Access denied to workspace", "release.delete [shop] api"},
		{"Access denied:\nxano function edit 12 --workspace 'sandbox'", "update functions [sandbox] api"},
		{"xano tenant env delete acme --name KEY -w 3\n403 Forbidden", "tenant-env.delete [shop/acme] api"},
		{"`xano tenant deploy-release globex -r v1` gives 403", "tenant.deploy-release [shop/globex] api"},
		{"xano tenant backup restore gives 403 on acme", "backup.restore [shop/acme] api"},
		{"xano branch delete v2 -w shop\nError: Access Denied", "DELETE /workspace/{workspace_id}/branch/{branch_label} [shop] api"},
		{"$ xano release list -w 3\nv1\n$ xano release delete v1 -w 3\nError: Access Denied", "release.delete [shop] api"},
		{"xano release list -w shop works but xano release create -w shop is denied", "release.create [shop] api"},
		{"xano wont let me delete releases in shop, even with -w 3", "release.delete [shop]"},
		{"My script can't delete rows in shop. I ran xano workspace list and it is listed.", "record.delete [shop] api"},

		// An earlier message counts only if the newest points to it.
		{"Still not working.\n\nOn 3 May, Ada wrote:\n> I can't delete rows in shop", "record.delete [shop]"},
		{"From: a@example.com\nSubject: Fwd: help\nContent-Type: multipart/mixed; boundary=b\n\n--b\n\nSee the attachment.\n--b\n" +
			"Content-Type: message/rfc822\n\nFrom: b@example.com\n\nI can't delete rows in shop\n--b--", "record.delete [shop]"},
		{"I can't see tasks.\n\nOn 3 May, Ada wrote:\n> I can't delete rows in payroll", "read tasks [the instance]"},
	} {
		read, err := ticket.Read(c.text, s, rbac.Ask{})
		if got := asked(read); err != nil || got != c.want {
			t.Errorf("%q: got %q, %v; want %q", c.text, got, err, c.want)
		}
	}
}

func TestAnOrdinaryWordIsAPlaceOnlyWhereItIsUsedAsOne(t *testing.T) {
	story := teamtest.NewStory(t)
	story.Do(edit.CreateWorkspace{Name: "files"}, edit.CreateWorkspace{Name: "test"}, edit.CreateWorkspace{Name: "support"})
	for text, want := range map[string]string{
		"I can't upload files":                       "create files [the instance]",
		"Hi support, I can't edit a test record":     "record.edit [the instance]",
		"I can't delete tasks in support":            "delete tasks [support]",
		"I can't delete tasks in the test workspace": "delete tasks [test]",
	} {
		if read, err := ticket.Read(text, story.Now(), rbac.Ask{}); asked(read) != want {
			t.Errorf("%q: got %q, %v; want %q", text, asked(read), err, want)
		}
	}
}

func TestWhenAReadingIsClear(t *testing.T) {
	s := sampleTeam(t)
	for _, c := range []struct {
		text      string
		workspace rbac.Name
		want      bool
	}{
		{"I can't create tasks in shop", "", true},
		{"I can't create tasks", "shop", true},
		{"I can't create tasks", "", false},
		{"I can't delete a record in shop", "", true},
		{"I can't delete a customer in shop", "", false},
		{"I can't delete an order in shop", "", false},
		{"I can't delete a user in shop", "", false},
		{"I can't craete tasks in shop", "", false},
		{"I can't create fucntions in shop", "", false}, //nolint:misspell // the typo is the case
		{"xano release delete v1 --workspace shop\nError: Access Denied", "", true},
		{"xano release delete v1 --workspace shop doesn't work for me", "", false},
		{"I can't create payroll tasks", "", false},
		{"I can't create tasks in sandbx", "", false},
		{"I can't create tasks in the initech tenant of shop", "", false},
		{"I can't add a retry to the task in shop", "", false},
		{"He can't create tasks in shop, right?", "", false},
		{"Tasks in shop are denied", "", false},
		{"I can't delete the task's addon in shop", "", false},
		{"I can't restore a backup in shop", "", false},
		{"I'd like to create tasks in shop", "", false},
		{"Still the same.\n> I can't create tasks in shop", "", false},
		{"Make sure he cannot create tasks in shop", "", false},
	} {
		read, err := ticket.Read(c.text, s, rbac.Ask{PlaceName: rbac.PlaceName{Workspace: c.workspace}})
		if err != nil || read.Readings[0].IsClear != c.want {
			t.Errorf("%q: got %s, want clear to be %t", c.text, describe(read, err), c.want)
		}
	}
}

func TestRequestsToRestrict(t *testing.T) {
	s := sampleTeam(t)
	for text, want := range map[string]bool{
		"Please make sure this person cannot delete records in shop":   true,
		"He should not be able to export from payroll":                 true,
		"She can't delete tasks in shop and that's how it should stay": true,
		"Why can he delete files in shop? He shouldn't.":               true,
		"Remove her access to shop":                                    true,
		"Did someone revoke my access? I can't open shop":              false,
		"Something seems to prevent me from deleting rows: denied":     false,
	} {
		if read, err := ticket.Read(text, s, rbac.Ask{}); err != nil || read.Restricts != want {
			t.Errorf("%q: got %s", text, describe(read, err))
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	s := sampleTeam(t)
	for text, want := range map[string]string{
		"Our customers can't delete records in the app":                    "the app's own users",
		"GET /api:meta/workspace/3/release gives 401":                      "sign-in",
		"I can't add a record in shop: storage limit reached":              "the plan",
		"I can't add a record in shop, it says duplicate record":           "their own logic",
		"I can't open the tasks page, it times out":                        "outage",
		"I can't reach the VPN":                                            "another system",
		"I can't change Ada's role":                                        "takes an Admin",
		"How do I delete a table?":                                         "a question",
		"It works now.\n> I can't edit rows in shop":                       "is over",
		"No puedo editar los registros en shop":                            "other than English",
		"Не могу удалить записи в shop":                                    "other than English",
		"I can't upload files in shop. Never mind, it works now.":          "is over",
		"I can't merge a branch in shop":                                   "names nothing",
		"I can only edit rows in sandbox":                                  "only as where that does not fail",
		"I can't edit rows anywhere but sandbox":                           "only as where that does not fail",
		"xano workspace push -w shop\nError: Access Denied":                "does not state what POST",
		"xano static_host delete a --workspace shop\nError: Access Denied": "does not know what xano static_host delete needs",
		"xano workspace list\nxano sandbox push\nError: Access Denied":     "does not know what xano sandbox push needs",
		"Good morning": "names nothing",
		"I can't edit rows. In sandbox it works.":                   "only as where that does not fail",
		"I get 403 from POST /api:meta/workspace/99/release":        "Xano id 99",
		"I can't edit rows at https://x.example.com/workspace/99-0": "Xano id 99",
	} {
		if read, err := ticket.Read(text, s, rbac.Ask{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %s, want %q", text, describe(read, err), want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("Subject: not or\n\nI can't edit or nor delete rows in acme's shop, not. curl -X https://x/workspace/3/tenant/")
	s := sampleTeam(f)
	f.Fuzz(func(t *testing.T, text string) {
		read, err := ticket.Read(text, s, rbac.Ask{})
		if err == nil && (len(read.Readings) == 0 || len(read.Readings) > 3 || len(read.Readings[0].Places) == 0) {
			t.Errorf("%q gives %+v", text, read)
		}
	})
}

// BenchmarkGrowth reads each kind of text at an eighth of the limit, and at the limit.
func BenchmarkGrowth(b *testing.B) {
	s := sampleTeam(b)
	for name, unit := range map[string]string{
		"prose":       "It works in sandbox, but I can't save my fix to the endpiont in shop. ",
		"one-clause":  "can't edit or delete rows in shop and ",
		"nested-html": "<div><blockquote><b>",
		"log":         "PUT /api:meta/workspace/3/table/1/content/2 403\n",
		"quotes":      ">",
		"short-lines": "Ada\n",
	} {
		for _, size := range []int{ticket.MaxLength / 8, ticket.MaxLength} {
			text := ("I can't edit rows in shop.\n" + strings.Repeat(unit, size/len(unit)+1))[:size]
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				for b.Loop() {
					if _, err := ticket.Read(text, s, rbac.Ask{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
