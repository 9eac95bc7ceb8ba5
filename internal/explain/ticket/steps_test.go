package ticket

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"permctl/internal/base/lists"
)

func TestStances(t *testing.T) {
	for text, want := range map[string][]stance{
		"I can't edit rows. In the sandbox, it works.":        {fails, works},
		"I can edit on staging but not on live":               {works, fails},
		"I can't edit in shop, not payroll":                   {fails, ruledOut},
		"It is not the staging datasource, it's the real one": {ruledOut, background},
		"I don't need to delete them, I want to see them":     {ruledOut, wishes},
		"Editing is no problem and deleting doesn't work":     {works, fails},
		"I couldn't see it yesterday, now I can":              {works, works},
		"Run and Debug is greyed out":                         {fails},
		"Viewing is fine. Not allowed to delete":              {works, fails},
	} {
		if got := lists.Map(clausesOf(text), func(c *clause) stance { return c.stance }); !slices.Equal(got, want) {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}

func TestAddresses(t *testing.T) {
	const release, url = " /workspace/{workspace_id}/release", "https://x.example.com/api:meta/workspace/3/release"
	for text, want := range map[string]string{
		"curl " + url:                                        "GET" + release + " 3",
		"curl -sXPOST " + url:                                "POST" + release + " 3",
		"curl '" + url + "' --request=post":                  "POST" + release + " 3",
		"curl " + url + " -d '{}'":                           "POST" + release + " 3",
		"curl -G " + url + " -d page=2":                      "GET" + release + " 3",
		`"POST /api:meta/workspace/3/release HTTP/1.1" 403`:  "POST" + release + " 3",
		`{"method":"POST","url":"` + url + `","status":403}`: "POST" + release + " 3",
		"I get 403 from " + url + ".":                        "3",
		"https://x.example.com/workspace/7-0/database/2":     "7",
		"/api:meta/workspace/3/tenant/acme/backup is denied": "3 acme",
		"POST https://x.example.com/api:k3Fz/workspace/3":    "0",
	} {
		_, found := cutAddresses(text)
		if len(found) != 1 {
			t.Errorf("%q has %d addresses", text, len(found))
			continue
		}
		got := " " + strconv.Itoa(int(found[0].workspace)) + " " + string(found[0].tenant)
		if found[0].route.IsRoute() {
			got = found[0].route.String() + got
		}
		if got = strings.TrimSpace(got); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestEveryKindOfCueIsKnown(t *testing.T) {
	known := slices.Concat(causes, []cueKind{
		cueFails, cueWorks, cueWish, cueRuledOut, cuePast, cueAlso, cueAgain, cueDoubt, cuePlain, cueAPI, cueUI, cueRestrict, cueOutsider, cueWriter,
	})
	for _, alike := range patterns() {
		for _, p := range alike {
			if !slices.Contains(known, p.kind) {
				t.Fatalf("cues.txt has the kind %q", p.kind)
			}
		}
	}
}
