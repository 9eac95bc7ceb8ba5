package e2e

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// agree runs commands with an earlier release and with today's, and holds today's JSON to all that the earlier has.
// Tables are never compared across releases, since their wording may change.
func agree(old, today user, lines ...string) {
	old.t.Helper()
	agreeIn("json", old, today, lines...)
}

// agreeIn is agree for a format: json or csv.
func agreeIn(format string, old, today user, lines ...string) {
	old.t.Helper()
	for _, line := range lines {
		args := append(strings.Fields(line), "-o", format)
		was, is := old.run(args...), today.run(args...)
		if was.code != is.code || was.code != 0 && was.code != 1 {
			old.t.Errorf("%q:\nthe earlier release: %+v\ntoday: %+v", args, was, is)
			continue
		}
		if printsThePresent(args) {
			was.out, is.out = timeless(was.out), timeless(is.out)
		}
		if lost := lostFrom[format](was.out, is.out); lost != "" {
			old.t.Errorf("%q: %s", args, lost)
		}
	}
}

// printsThePresent reports whether a command's output has the time at which it ran.
func printsThePresent(args []string) bool {
	return (args[0] == "review" || args[0] == "xano") && !slices.Contains(args, "--at")
}

// lostFrom says, for each format, what today's output lacks of the earlier one or has changed. It gives "" for nothing.
var lostFrom = map[string]func(old, today string) string{"json": lostFromJSON, "csv": lostFromCSV}

// lostFromJSON lets objects gain fields.
func lostFromJSON(old, today string) string {
	var values [2]any
	for i, text := range []string{old, today} {
		if err := json.Unmarshal([]byte(text), &values[i]); err != nil {
			return fmt.Sprintf("%v in:\n%s", err, text)
		}
	}
	return lostFromValue("$", values[0], values[1])
}

func lostFromValue(path string, old, today any) string {
	differs := func() string { return fmt.Sprintf("%s is %#v, and was %#v", path, today, old) }
	if text, ok := today.(string); ok && strings.HasPrefix(path, "$.steps[") && strings.HasSuffix(path, ".text") {
		today, _, _ = strings.Cut(text, " joiner@example.com starts as ") // a step now goes on to give a member's start
	}
	switch old := old.(type) {
	case map[string]any:
		fields, isObject := today.(map[string]any)
		if !isObject {
			return differs()
		}
		if strings.HasPrefix(path, "$.members.") && old["role"] == "Suspended" && fields["until"] != nil {
			delete(old, "role") // earlier releases exported a member who has an end as Suspended
		}
		for _, name := range slices.Sorted(maps.Keys(old)) {
			value, has := fields[name]
			if !has {
				return path + "." + name + " is missing"
			}
			if lost := lostFromValue(path+"."+name, old[name], value); lost != "" {
				return lost
			}
		}
	case []any:
		items, isList := today.([]any)
		if strings.HasSuffix(path, ".flags") { // a review has a flag that earlier releases lack
			items = slices.DeleteFunc(items, func(flag any) bool { return flag == "had-access" })
		}
		if !isList || len(items) != len(old) {
			return differs()
		}
		for i := range old {
			if lost := lostFromValue(fmt.Sprintf("%s[%d]", path, i), old[i], items[i]); lost != "" {
				return lost
			}
		}
	default:
		if old != today {
			return differs()
		}
	}
	return ""
}

// lostFromCSV lets rows gain columns at their end.
func lostFromCSV(old, today string) string {
	const newFlag = "had sensitive access in the period that is now gone"
	today = strings.NewReplacer("; "+newFlag, "", newFlag+"; ", "", newFlag, "").Replace(today)
	var tables [2][][]string
	for i, text := range []string{old, today} {
		var err error
		if tables[i], err = csv.NewReader(strings.NewReader(text)).ReadAll(); err != nil {
			return fmt.Sprintf("%v in:\n%s", err, text)
		}
	}
	if len(tables[0]) != len(tables[1]) {
		return fmt.Sprintf("there are %d rows, and were %d", len(tables[1]), len(tables[0]))
	}
	for i, was := range tables[0] {
		if is := tables[1][i]; len(is) < len(was) || !slices.Equal(is[:len(was)], was) {
			return fmt.Sprintf("row %d is %q, and was %q", i+1, is, was)
		}
	}
	return ""
}

func TestAComparisonAcrossReleasesAllowsOnlyNewFieldsAndLastColumns(t *testing.T) {
	old := map[string]string{"json": `[{"a": {"b": 1}, "c": null, "d": []}]`, "csv": "a,b\n1,2\n"}
	for name, c := range map[string]struct {
		format, today string
		agrees        bool
	}{
		"new fields":          {"json", `[{"e": 1, "a": {"b": 1, "f": 2}, "c": null, "d": []}]`, true},
		"another value":       {"json", `[{"a": {"b": 2}, "c": null, "d": []}]`, false},
		"another type":        {"json", `[{"a": {"b": [1]}, "c": null, "d": []}]`, false},
		"a missing null":      {"json", `[{"a": {"b": 1}, "d": []}]`, false},
		"null for a list":     {"json", `[{"a": {"b": 1}, "c": null, "d": null}]`, false},
		"a longer list":       {"json", `[{"a": {"b": 1}, "c": null, "d": [1]}]`, false},
		"no output":           {"json", "", false},
		"a new last column":   {"csv", "a,b,c\n1,2,3\n", true},
		"a column in between": {"csv", "a,c,b\n1,3,2\n", false},
		"a missing column":    {"csv", "a\n1\n", false},
		"another cell":        {"csv", "a,b\n1,3\n", false},
		"a new row":           {"csv", "a,b\n1,2\n3,4\n", false},
	} {
		equal(t, name, lostFrom[c.format](old[c.format], c.today) == "", c.agrees)
	}
}
