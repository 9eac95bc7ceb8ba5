package ticket

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"permctl/internal/model/rbac"
)

// address is a URL, a path or a command of Xano's CLI in a ticket, with the call, workspace and tenant that it names.
type address struct {
	route     rbac.Topic // set for a call to the Metadata API whose method is known, and for a command
	err       error      // why such a route has no answer
	isMeta    bool
	isCommand bool
	workspace rbac.XanoID
	tenant    rbac.Name
}

// maxAddresses limits how many different addresses are looked up. A log usually repeats a few addresses.
const maxAddresses = 40

// marker, followed by an address's number, is the word that stands for the address in the text.
const addressMarker = "xanoaddress"

var (
	targetPattern = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:https?://|[\w.-]*/(?:api:|workspace/|tenant/))[^\s"'<>|` + "`" + `]*`)
	})
	// methodPattern finds the method that stands just before a path, in a sentence or a log.
	methodPattern = sync.OnceValue(func() *regexp.Regexp {
		const (
			inSentence = `(?i:get|post|put|patch|delete)\s+`
			inLog      = `(?:GET|POST|PUT|PATCH|DELETE)\b[^/]{0,30}`
			opening    = `["'<(` + "`" + `]?`
		)
		return regexp.MustCompile(`\b(?:` + inSentence + `|` + inLog + `)` + opening + `$`)
	})
)

// cutAddresses takes the URLs and paths out of a text.
// In the place of each it leaves a marker, and words for what the path is about.
func cutAddresses(body string) (rest string, addresses []address) {
	var b strings.Builder
	numbers := map[string]int{}
	for line := range strings.Lines(body) {
		if !strings.Contains(line, "/") {
			b.WriteString(line)
			continue
		}
		curl, from := curlMethod(line), 0
		for _, at := range targetPattern().FindAllStringIndex(line, -1) {
			before, target := line[from:at[0]], strings.TrimRight(line[at[0]:at[1]], ".,;:!?)]")
			from = at[0] + len(target)
			method := cmp.Or(curl, methodBefore(before))
			number, isKnown := numbers[method+target]
			if !isKnown && len(addresses) < maxAddresses {
				number, isKnown = len(addresses), true
				numbers[method+target], addresses = number, append(addresses, readAddress(method, target))
			}
			b.WriteString(before)
			if isKnown {
				b.WriteString(" " + addressMarker + strconv.Itoa(number) + " " + subjectOfPath(target) + " ")
			}
		}
		b.WriteString(line[from:])
	}
	return b.String(), addresses
}

func methodBefore(text string) string {
	found := strings.Fields(strings.Map(func(r rune) rune {
		if !isLetter(r) {
			return ' '
		}
		return r
	}, methodPattern().FindString(text[max(0, len(text)-50):])))
	if len(found) == 0 {
		return ""
	}
	return strings.ToUpper(found[0])
}

// curlMethod returns the method that a curl command sends, or "" for any other line.
func curlMethod(line string) string {
	args := strings.Fields(strings.NewReplacer(`'`, " ", `"`, " ", "`", " ", "=", " ").Replace(line))
	at := slices.IndexFunc(args, func(arg string) bool { return arg == "curl" || arg == "curl.exe" })
	if at < 0 || at+1 == len(args) || !strings.HasPrefix(args[at+1], "-") && !strings.Contains(args[at+1], "/") {
		return ""
	}
	method := "GET"
	for i, arg := range args[at:] {
		isShort := len(arg) > 1 && arg[0] == '-' && arg[1] != '-'
		switch _, attached, hasX := strings.Cut(arg, "X"); {
		case isShort && hasX && attached != "":
			return strings.ToUpper(attached)
		case (isShort && hasX || arg == "--request") && at+i+1 < len(args):
			return strings.ToUpper(args[at+i+1])
		case arg == "-G" || arg == "--get":
			return "GET"
		case arg == "-d" || arg == "-F" || arg == "--form" || arg == "--json" || strings.HasPrefix(arg, "--data"):
			method = "POST"
		case arg == "-T" || arg == "--upload-file":
			method = "PUT"
		}
	}
	return method
}

func readAddress(method, target string) (a address) {
	a.isMeta = strings.Contains(target, "api:meta")
	if strings.Contains(target, "/api:") && !a.isMeta {
		return a // an endpoint of the team's own app
	}
	segments := segmentsOf(target)
	for i, segment := range segments[:max(0, len(segments)-1)] {
		next := segments[i+1]
		switch id, _, _ := strings.Cut(next, "-"); { // the UI puts a branch after the id
		case segment == "workspace" && a.workspace == 0:
			a.workspace, _ = rbac.ParseXanoID(id)
		case segment == "tenant" && a.workspace != 0 && !strings.HasPrefix(next, "{"):
			a.tenant = rbac.Name(next)
		}
	}
	if method == "" {
		return a
	}
	switch route, err := rbac.ParseTopic(method + " " + target); {
	case err == nil:
		a.route, a.isMeta, a.tenant = rbac.Topic{Action: route.Action}, true, route.Call.Tenant
	case a.isMeta:
		a.err = err
	}
	return a
}

func (a address) isCall() bool { return a.route.IsRoute() || a.err != nil }

func segmentsOf(target string) []string {
	path, _, _ := strings.Cut(target, "?")
	return strings.Split(strings.Trim(path, "/"), "/")
}

// subjectOfPath returns words for what an address in Xano is about:
// its last segment that is not a number or a tenant's name.
func subjectOfPath(target string) string {
	segments := segmentsOf(target)
	switch {
	case strings.Contains(target, "/api:") && !strings.Contains(target, "api:meta"):
		return "app endpoint"
	case !slices.Contains(segments, "workspace") && !slices.Contains(segments, "api:meta"):
		return ""
	case slices.Contains(segments, "content"):
		return "record"
	}
	for i, segment := range slices.Backward(segments) {
		if !strings.ContainsAny(segment, "0123456789{") && (i == 0 || segments[i-1] != "tenant") {
			words := strings.NewReplacer("_", " ", "apigroup", "api group").Replace(segment)
			if slices.Contains(segments[:i], "tenant") {
				words += " for tenant"
			}
			return words
		}
	}
	return ""
}
