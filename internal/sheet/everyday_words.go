package sheet

import (
	"slices"
	"strings"

	"permctl/internal/model/rbac"
)

// This file has the everyday spellings that every reader of tables takes.
// Headers are in lower case, with only letters and digits.

func emailHeaders() []string {
	return []string{
		"email", "emailaddress", "mail", "mailaddress", "workemail", "primaryemail", "useremail",
		"memberemail", "emailid",
	}
}

func signInHeaders() []string { return []string{"username", "login", "userprincipalname"} }

// personHeaders lists the headers of columns that may hold either names or emails.
func personHeaders() []string {
	return []string{"member", "members", "user", "who", "person", "people", "employee", "staff", "teammember"}
}

func valueHeaders() []string {
	return []string{"levels", "level", "access", "accesslevel", "permissionlevel", "rights", "accessrights"}
}

func memberColumnSpec(otherNames ...string) column {
	return column{
		names:         append([]string{"member"}, emailHeaders()...),
		otherNames:    append(otherNames, "user", "who"),
		fallbackNames: personHeaders(),
		need:          required,
	}
}

func workspaceColumnSpec(need columnNeed) column {
	return column{
		names: []string{"workspace", "workspacename"}, otherNames: []string{"ws", "workspaces"},
		fallbackNames: []string{"client", "clients", "project", "projects", "clientworkspace"}, need: need,
	}
}

func tenantColumnSpec(need columnNeed) column {
	return column{names: []string{"tenant", "tenantname"}, otherNames: []string{"tenants"}, need: need}
}

func permissionColumnSpec() column {
	otherNames := []string{"permissions", "area", "resource", "feature", "capability"}
	return column{
		names: []string{"permission", "permissionname"}, otherNames: otherNames, fallbackNames: []string{"what"},
		need: optional,
	}
}

func valueColumnSpec() column {
	return column{
		names: []string{"value"}, otherNames: []string{"levels"}, fallbackNames: valueHeaders(), need: optional,
	}
}

func levelColumnSpec(level rbac.Levels) column {
	word := strings.ToLower(level.Words())
	c := column{names: []string{word, word[:1], "can" + word}, need: mustBeUnique}
	for _, other := range map[rbac.Levels][]string{
		rbac.Create: {"add"}, rbac.Read: {"view"}, rbac.Update: {"edit", "change"}, rbac.Delete: {"remove"},
	}[level] {
		c.fallbackNames = append(c.fallbackNames, other, "can"+other)
	}
	return c
}

// isRemarkHeader reports whether a column among roles or members only describes or sorts the permissions.
func isRemarkHeader(name string) bool {
	return slices.Contains([]string{
		"group", "category", "section", "area", "kind", "type", "description", "note", "notes",
		"comment", "comments", "reason",
	}, name)
}

// isMemberStartHeader reports whether a column has the day on which a member starts.
func isMemberStartHeader(name string) bool {
	return slices.Contains([]string{
		"start", "starts", "starting", "startson", "startsat", "from", "validfrom", "activefrom",
		"effectivefrom", "firstday", "firstworkingday", "firstdayofwork", "hire", "hired", "hiredon",
		"join", "joins", "joined", "joining", "commencement", "begin",
	}, bareDateHeader(name)) && name != "from" // which may be a place
}

// isMemberEndHeader reports whether a column has the day on which a member leaves. An import acts on such a column,
// so this is stricter than isEndHeader: "Probation end date" and "Visa expiry" do not end anyone's access.
func isMemberEndHeader(name string) bool {
	wholeNames := []string{
		"leavedate", "employeeleavedatetime", "termdate", "todate", "dateto", "accessuntil", "contractuntil",
	}
	return slices.Contains(wholeNames, name) ||
		slices.Contains([]string{
			"end", "ends", "ending", "endson", "endsat", "endofcontract", "endofemployment", "expires", "expireson",
			"expiresat", "expiry", "expiration", "expire", "validuntil", "validto", "validtill", "validthrough",
			"activeuntil", "lastday", "lastworkingday", "lastdayofwork", "lastdayworked", "lastdayofemployment",
			"termination", "terminatedon", "leaving", "exit", "separation", "departure", "offboarding", "finish",
		}, bareDateHeader(name))
}

// bareDateHeader turns "contractenddate" into "end", and "dateofhire" into "hire".
func bareDateHeader(name string) string {
	for _, prefix := range []string{
		"dateof", "date", "planned", "expected", "employee", "employment", "contract", "account", "access",
	} {
		name = strings.TrimPrefix(name, prefix)
	}
	for _, suffix := range []string{"timestamp", "time", "date"} {
		name = strings.TrimSuffix(name, suffix)
	}
	return name
}

// isEndHeader reports whether a column may say when access ends.
func isEndHeader(name string) bool {
	mentions := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(name, word) })
	}
	if mentions("password", "pwd", "token", "link", "invit") || strings.HasSuffix(name, "expired") {
		return false
	}
	return mentions("expir", "until", "enddate", "endtime", "dateend", "lastday", "validt", "terminationdate") ||
		slices.Contains([]string{
			"end", "ends", "endson", "endsat", "ending", "accessend", "accessends", "contractend",
			"contractends", "till", "through",
			"for", "duration", "deadline", "todate", "dateto", "leavedate", "leavingdate", "revokeon",
			"revokedate", "removeon", "removaldate",
		}, name)
}

// isStartHeader reports whether a column says when access starts.
func isStartHeader(name string) bool {
	return slices.Contains([]string{
		"from", "start", "starts", "starting", "startson", "startsat", "startdate", "starttime", "fromdate", "datefrom",
		"validfrom", "accessfrom", "effectivefrom", "effectivedate",
	}, name)
}

// isNoTime reports whether a cell in a start or end column means "no date", as "never" does.
func isNoTime(cell string) bool {
	const neverInActiveDirectory = "9223372036854775807"
	return slices.Contains([]string{
		"", "never", "neverexpires", "noexpiry", "noend", "none", "no", "na", "false", "0", neverInActiveDirectory,
		"permanent", "indefinite", "ongoing", "forever",
	}, letters(strings.ToLower(cell))) && !rbac.IsTick(cell) && !strings.Contains(cell, "?")
}

// isNoDate is like isNoTime, for the dates of a member, where an unknown date leaves the store's date as it is.
func isNoDate(cell string) bool {
	word := letters(strings.ToLower(cell))
	return isNoTime(cell) || word != "" && strings.Trim(word, "0") == "" ||
		slices.Contains([]string{"null", "nil", "notset", "noenddate", "openended", "present", "current"}, word)
}

// isWordForAnEnd reports whether a word in a note says that something is temporary.
func isWordForAnEnd(word string) bool {
	words := []string{"until", "till", "temp", "temporary", "temporarily", "expires", "expiry", "ends"}
	return slices.Contains(words, word)
}

// isAgreementHeader reports whether a "no" in a column means that the row does not apply.
func isAgreementHeader(name string) bool {
	headers := []string{"approved", "active", "allow", "allowed", "grant", "granted", "enabled", "signedoff"}
	return slices.Contains(headers, name)
}

// isDenial reports whether a cell says that its row does not apply, or not yet.
func isDenial(cell string) bool {
	return slices.Contains([]string{
		"deny", "denied", "block", "blocked", "revoke", "revoked", "remove", "removed", "rejected",
		"declined", "withdrawn",
		"cancelled", "canceled", "expired", "inactive", "requested", "pending", "not approved",
	}, strings.ToLower(cell))
}

// isEveryWorkspace reports whether a cell is a word for all workspaces.
func isEveryWorkspace(cell rbac.Name) bool {
	words := []string{"all", "allworkspaces", "every", "everyworkspace", "everywhere"}
	return cell == "*" || slices.Contains(words, letters(strings.ToLower(string(cell))))
}

// isReadonly reports whether a name is a spelling of the role Readonly, which Xano also writes with a hyphen.
func isReadonly(name rbac.Name) bool {
	return slices.Contains([]rbac.Key{"read-only", "read only", "read_only"}, rbac.KeyOf(name))
}
