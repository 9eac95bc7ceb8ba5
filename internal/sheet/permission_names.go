package sheet

import (
	"fmt"
	"slices"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
	"permctl/internal/model/search"
)

// headingsOf lists what a permission may be called: its name, key or title, or as Xano's screens have it.
func headingsOf(p rbac.Permission) []string {
	name, title := letters(p.String()), strings.ToLower(p.Title())
	names := []string{name, letters(title), letters(strings.ReplaceAll(title, "&", "and")), letters(p.Key())}
	for _, scope := range []string{"workspace", "instance"} {
		names = append(names, scope+name, scope+letters(title))
	}
	switch name {
	case "database":
		return append(names, "databaseschema", "schema")
	case "content":
		return append(names, "databaserecords", "records")
	case "api":
		return append(names, "workspaceapigroups", "apigroups", "apiendpoints")
	case "tasks":
		return append(names, "backgroundtasks", "backgroundtask", "scheduledtasks")
	case "functions":
		return append(names, "customfunctions")
	case "files":
		return append(names, "filestorage", "filelibrary")
	case "logs":
		return append(names, "auditlogs", "auditlog")
	}
	return names
}

// plainWordsFor lists the other headings that can only mean one permission. A warning says how such a heading was read.
// They are the few search words that are sure enough to act on, and two of Xano's headings that follow no pattern.
// "Env vars" is not among them, because a tenant has environment variables too.
func plainWordsFor(p rbac.Permission) []string {
	switch p.String() {
	case "database":
		return []string{"tables", "table", "datamodel"}
	case "content":
		return []string{"rows", "tabledata", "tablecontents"}
	case "live-datasource":
		return []string{"livedata", "livedatabase", "productiondata", "proddata", "productiondatabase"}
	case "files":
		return []string{"filemanager", "media"}
	case "api":
		return []string{"endpoints"}
	case "tasks":
		return []string{"cron", "cronjobs", "scheduledjobs", "backgroundjobs"}
	case "realtime":
		return []string{"websockets", "realtimechannels"}
	case "run-debug":
		return []string{"workspacerunanddebug"}
	case "request-history":
		return []string{"requestlogs", "apilogs"}
	case "settings":
		return []string{"workspaceenv"}
	case "logs":
		return []string{"audittrail", "activitylog"}
	case "tenant-backups":
		return []string{"backups"}
	case "tenant-impersonate":
		return []string{"impersonate", "impersonation"}
	}
	return nil
}

// isUnmodelledPermission reports whether a heading is a permission that Xano has and the catalog lacks. These are
// listed, and not told by their pattern, so that a misspelled "Workspace Databse" is never passed over.
func isUnmodelledPermission(title string) bool {
	switch parseHeading(title).name {
	case "instancebilling", "workspaceknowledge", "workspacepolicy", "workspacepolicies",
		"workspacemicroservice", "workspacemicroservices":
		return true
	}
	return false
}

// label is what a cell in the column of permissions says.
type label struct {
	permission   string      // the permission's name, or the cell as it is if it names none
	level        rbac.Levels // set if the row is about a single level, as content.create is
	inPlainWords bool
	unmodelled   bool
}

func (l label) isKnown() bool {
	_, known := rbac.FindPermission(l.permission)
	return known
}

// parseLabel reads a cell such as "Records", "content.create", "CONTENT_READ" or "update files".
func parseLabel(cell string) label {
	if l := parseWholeLabel(cell); l.isKnown() || strings.Contains(cell, ",") || len(cell) > rbac.MaxNameLength {
		return l
	}
	words := wordsOf(cell)
	for level := range rbac.CRUD.Each() {
		isLevel := func(word string) bool { return len(word) > 1 && levelColumnSpec(level).isCalled(word) }
		var rest []string
		switch {
		case len(words) < 2:
		case isLevel(words[len(words)-1]):
			rest = words[:len(words)-1]
		case isLevel(words[0]):
			rest = words[1:]
		}
		l := parseWholeLabel(strings.Join(rest, " "))
		if p, known := rbac.FindPermission(l.permission); known && !p.IsToggle() {
			l.level = level
			return l
		}
	}
	return parseWholeLabel(cell)
}

func parseWholeLabel(cell string) label {
	if _, known := rbac.FindPermission(cell); known || cell == "" || strings.Contains(cell, ",") {
		return label{permission: cell}
	}
	if rbac.MeaningOf(cell) == rbac.SaysAll || strings.EqualFold(cell, "all permissions") {
		return label{permission: "all"}
	}
	name := letters(strings.ToLower(cell))
	for p := range rbac.Permissions() {
		if plain := slices.Contains(plainWordsFor(p), name); plain || slices.Contains(headingsOf(p), name) {
			return label{permission: p.String(), inPlainWords: plain}
		}
	}
	return label{permission: cell, unmodelled: isUnmodelledPermission(cell)}
}

// labelReader reads the cells in the column of permissions, and remembers what there is to say about them.
type labelReader struct {
	read                        func(cell string) label
	unknown                     func(cell string) error
	renamed, readAs, unmodelled []string
}

func newLabelReader(table Table) *labelReader {
	r := &labelReader{}
	r.read = cached(func(cell string) label {
		if rename, ok := table.renameOf(cell); ok {
			r.renamed = append(r.renamed, cell)
			return parseLabel(rename.Meaning)
		}
		l := parseLabel(cell)
		switch {
		case l.inPlainWords:
			r.noteReadAs(cell, l.permission)
		case l.unmodelled:
			r.unmodelled = append(r.unmodelled, cell)
		}
		return l
	})
	suggestionsLeft := 100 // each takes a search, and a file may be wrong throughout
	r.unknown = cached(func(cell string) error {
		err := fault.Invalidf("unknown permission %q", fault.Clip(cell)).WithHint("permctl catalog lists the names.")
		if suggestionsLeft--; suggestionsLeft >= 0 {
			if suggestion := suggestRename(fault.Clip(cell)); suggestion != "" {
				return err.WithHint("%s.", suggestion)
			}
		}
		return err
	})
	return r
}

func (r *labelReader) noteReadAs(title, permission string) {
	r.readAs = append(r.readAs, fmt.Sprintf("%q as %s", title, permission))
}

func (r *labelReader) warn(t *tableReader) {
	if len(r.readAs) > 0 {
		t.warn("read %s", english.And(r.readAs))
	}
	if len(r.unmodelled) > 0 {
		t.warn("passed over what Xano has and permctl's catalog lacks: %s", english.And(r.unmodelled))
	}
}

// likelyPermissions lists the few permissions that a heading may be a misspelling of, or else another word for.
func likelyPermissions(title string) (likely []string) {
	const most = 3
	for p := range rbac.Permissions() {
		if len(fault.Near(letters(strings.ToLower(title)), headingsOf(p))) > 0 {
			likely = append(likely, p.String())
		}
	}
	if len(likely) > 0 && len(likely) <= most {
		return likely
	}
	likely = lists.Distinct(lists.Map(search.Words(title), func(r search.Reading) string {
		return r.Topic.MainGrant().Permission.String()
	}))
	return likely[:min(len(likely), most)]
}

// suggestRename says how to answer the error about a heading that is not a permission. It returns "" if no permission
// is likely.
func suggestRename(title string) string {
	likely := likelyPermissions(title)
	if len(likely) == 0 {
		return ""
	}
	return fmt.Sprintf("Did you mean %s? Say so with --column %q", english.Or(likely), title+"="+likely[0])
}

func unknownColumn(title string) error {
	title = fault.Clip(title)
	err := fault.Invalidf("the column %q is not a permission", title)
	switch l := parseLabel(title); {
	case l.level != rbac.None:
		return err.WithHint("It is one level of %s. Give each permission a single column, with letters such as RU.",
			l.permission)
	case l.isKnown():
		return fault.Invalidf("the column %q is a second column for %s", title, l.permission).
			WithHint("Pass one of them over with --ignore-column.")
	}
	if suggestion := suggestRename(title); suggestion != "" {
		return err.WithHint("%s, or pass it over with --ignore-column.", suggestion)
	}
	return err.WithHint("Say what it is with --column %q, or pass it over with --ignore-column.", title+"=PERMISSION")
}
