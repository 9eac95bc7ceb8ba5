package record

import (
	"encoding/xml"
	"fmt"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/lists"
	"permctl/internal/explain"
	"permctl/internal/model/expect"
	"permctl/internal/model/indirect"
	"permctl/internal/model/rbac"
)

// Expectation is the result of checking one expectation.
type Expectation struct {
	Expectation string          `json:"expectation"`
	File        string          `json:"file"`
	Line        int             `json:"line"`
	OK          bool            `json:"ok"`
	Reason      string          `json:"reason"`
	Failures    []explain.Reach `json:"failures"`
}

// ExpectationOf describes a result. The failures explain its wrong answers.
func ExpectationOf(s *rbac.State, r expect.Result, failures []explain.Reach) Expectation {
	return Expectation{r.String(), r.At.File, r.At.Line, r.Held(), failureReason(s, r), failures}
}

func failureReason(s *rbac.State, r expect.Result) string {
	if r.Held() || r.Vacuous != "" {
		return r.Vacuous
	}
	reason := english.Count(len(r.Wrong), "answer") + " went the other way"
	if ways := OpenWays(s, r); ways != "" {
		reason += ", by " + ways
	}
	return reason
}

// OpenWays names the indirect ways that break an expectation. It is "" if the expectation does not count indirect ways.
func OpenWays(s *rbac.State, r expect.Result) string {
	if !r.Indirect {
		return ""
	}
	var ways []indirect.Way
	for _, q := range r.Wrong {
		ways = lists.Distinct(append(ways, indirect.Ways(s, q)...))
	}
	return strings.Join(lists.Strings(ways), ", ")
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	Suite   struct {
		Name     string      `xml:"name,attr"`
		Tests    int         `xml:"tests,attr"`
		Failures int         `xml:"failures,attr"`
		Errors   int         `xml:"errors,attr"` // always 0, but some readers require it
		Cases    []junitCase `xml:"testcase"`
	} `xml:"testsuite"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr"`
	Failure *junitFailure `xml:"failure"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",cdata"`
}

// JUnit returns the results as a JUnit report. The function clean makes the name of an expectation safe to show, and
// details explains a broken expectation for people.
func JUnit(
	s *rbac.State, results []expect.Result, clean func(string) string, details func(expect.Result) string,
) ([]byte, error) {
	var report junitReport
	report.Suite.Name, report.Suite.Tests = "permctl", len(results)
	for _, r := range results {
		c := junitCase{Name: clean(r.String()), Class: r.At.File, File: r.At.File, Line: r.At.Line}
		if !r.Held() {
			c.Failure = &junitFailure{failureReason(s, r), details(r)}
			report.Suite.Failures++
		}
		report.Suite.Cases = append(report.Suite.Cases, c)
	}
	data, err := xml.MarshalIndent(report, "", "  ")
	return fmt.Appendf(nil, "%s%s\n", xml.Header, data), err
}
