package client_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"permctl/internal/base/fault"
	"permctl/internal/dev/teamtest"
	"permctl/internal/model/edit"
	"permctl/internal/model/rbac"
	"permctl/internal/model/signoff"
	"permctl/internal/remote/api"
	"permctl/internal/remote/client"
	"permctl/internal/storage/backend"
)

// reply is what a mock server answers. With no level, it stands for a proxy's reply.
type reply struct {
	level  api.Level
	status int
	body   string
}

func refusal(level api.Level, code fault.Code, message string) reply {
	return reply{level, api.Status(code), fmt.Sprintf(`{"error": {"code": %q, "message": %q}}`, code, message)}
}

// serve gives the replies in order, and then repeats the last. The channel has the bodies of the requests.
func serve(t *testing.T, replies ...reply) (*client.Client, chan string) {
	t.Helper()
	requests := make(chan string, 10)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, req *http.Request) {
		r := replies[min(len(requests), len(replies)-1)]
		body, _ := io.ReadAll(req.Body)
		requests <- string(body)
		if req.Header.Get("Authorization") != "Bearer secret" || api.LevelOf(req.Header) != api.Current {
			t.Errorf("the request has the headers %v", req.Header)
		}
		if r.level > 0 {
			w.Header().Set(api.VersionHeader, api.Version)
			w.Header().Set("Permctl-Level", fmt.Sprint(r.level))
		}
		w.WriteHeader(r.status)
		_, _ = io.WriteString(w, r.body)
	}))
	t.Cleanup(server.Close)
	return teamtest.Must(client.New(client.Options{URL: server.URL, Token: "secret"}))(t), requests
}

func stateOf(t *testing.T, s *teamtest.Story, scope rbac.Scope) string {
	t.Helper()
	return string(teamtest.Must(json.Marshal(api.NewState(s.Team.SnapshotOf(scope))))(t))
}

func TestOnlyAWholeStateFromPermctlIsAnAnswer(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Assign("Admin", "dev", teamtest.For(time.Hour)))
	whole := stateOf(t, s, rbac.Everything())
	c, _ := serve(t, reply{api.Current, 200, whole})
	got := teamtest.Must(c.Load(t.Context(), rbac.Everything(), backend.Moment{}))(t)
	if changed := teamtest.ChangedAnswers(s.Now(), got); len(changed) > 0 || !got.Time.Equal(s.Team.Time) {
		t.Errorf("at %s these answers differ: %v", got.Time, changed)
	}
	for want, r := range map[string]reply{
		"something other than permctl": {0, 200, whole},
		"does not know":                {api.Current + 1, 200, `{"new": 1,` + whole[1:]},
		"inconsistent":                 {api.Current, 200, stateOf(t, s, rbac.Only("dev"))},
		"redirects":                    {0, 302, ""},
		"speaks TLS":                   {0, 400, "Client sent an HTTP request to an HTTPS server."},
		"refused access":               {0, 403, ""},
		"too large":                    {0, 413, ""},
		"limits the rate":              {0, 429, ""},
		"from an earlier release":      refusal(api.FirstRelease, fault.Invalid, "the request is not valid"),
	} {
		c, requests := serve(t, r)
		_, err := c.Load(t.Context(), rbac.Everything(), backend.Moment{})
		if err == nil || !strings.Contains(err.Error(), want) || len(requests) != 1 {
			t.Errorf("got %v after %d requests, want %q after 1", err, len(requests), want)
		}
	}
}

func TestACommitIsRepeatedUnchangedUntilItsFateIsKnown(t *testing.T) {
	done, lost := reply{api.Current, 200, `{"revision": 2}`}, reply{0, 502, ""}
	for name, c := range map[string]struct {
		replies []reply
		tries   int
		want    fault.Code
	}{
		"a lost reply":      {[]reply{lost, done}, 2, ""},
		"a reply cut short": {[]reply{{api.Current, 200, `{"rev`}, done}, 2, ""},
		"no reply at all":   {[]reply{lost}, 3, fault.Uncertain},
		"a refusal":         {[]reply{refusal(api.Current, fault.Refused, "no")}, 1, fault.Refused},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			remote, requests := serve(t, c.replies...)
			_, err := remote.Commit(t.Context(), backend.Request{Edit: edit.Undo{Revision: 1}})
			if (err != nil || c.want != "") && !fault.Is(err, c.want) || len(requests) != c.tries {
				t.Fatalf("got %v after %d tries", err, len(requests))
			}
			for first := <-requests; len(requests) > 0; {
				if again := <-requests; again != first || !strings.Contains(first, "request_id") {
					t.Errorf("%s was repeated as %s", first, again)
				}
			}
		})
	}
}

func TestATokenOrAMarkIsNeverAskedForTwice(t *testing.T) {
	c, requests := serve(t, reply{0, 502, ""})
	_, tokenErr := c.CreateToken(t.Context(), backend.TokenRequest{})
	_, markErr := c.AddMark(t.Context(), backend.Moment{}, "")
	if !fault.Is(tokenErr, fault.Uncertain) || !fault.Is(markErr, fault.Uncertain) || len(requests) != 2 {
		t.Errorf("got %v and %v after %d requests", tokenErr, markErr, len(requests))
	}
}

func TestAReviewGoesToAnOlderServerWithoutItsRecordAndThatIsSaid(t *testing.T) {
	c, requests := serve(t,
		refusal(api.SecondRelease, fault.Invalid, "the request is not valid"), reply{api.SecondRelease, 200, "{}"})
	req := backend.Request{Edit: edit.Undo{Revision: 1}, Review: &signoff.Record{}}
	warnings := strings.Join(teamtest.Must(c.Commit(t.Context(), req))(t).Warnings, "\n")
	if !strings.Contains(warnings, "not recorded") || c.KeepsEvents() || len(requests) != 2 {
		t.Fatalf("got %q after %d requests", warnings, len(requests))
	}
	if first, second := <-requests, <-requests; !strings.Contains(first, "review") || strings.Contains(second, "review") {
		t.Errorf("it sent %s, and then %s", first, second)
	}
}

func TestAServerOfTheSecondReleaseIsNotSentAStack(t *testing.T) {
	s := teamtest.NewStory(t)
	s.Do(teamtest.Set("dev", "content=R", "shop", teamtest.For(2*time.Hour)))
	for level, isRefused := range map[api.Level]bool{api.SecondRelease: true, api.ThirdRelease: false} {
		c, _ := serve(t, reply{level, 200, "{}"}, reply{level, 200, stateOf(t, s, rbac.Everything())},
			reply{level, 200, "[]"}) // the token, the team, and the history of its roles
		_, _, err := c.AdaptEdit(t.Context(), teamtest.Set("dev", "content=RU", "shop", teamtest.For(time.Hour)))
		if (err != nil) != isRefused || fault.Is(err, fault.Upgrade) != isRefused {
			t.Errorf("level %d: got %v", level, err)
		}
	}
}
