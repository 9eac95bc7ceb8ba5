package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"permctl/internal/base/english"
	"permctl/internal/base/fault"
	"permctl/internal/base/lists"
	"permctl/internal/model/rbac"
)

// permissionColumns reads the values in a table of permissions. A long table has a row for each permission,
// with its value or a tick for each level. A wide table has a column for each permission.
// In the layout, these columns come after the command's own.
type permissionColumns struct {
	permission, value int
	// These are the indexes of the first level column and of the first permission column.
	firstLevel, firstPermission int

	labels         *labelReader
	takesLevelRows bool // a row may be about a single level
	yesMarks       yesMarks
	emptyToggles   []rbac.Permission // in the last row that was read
}

func addPermissionColumns(want *layout, table Table) *permissionColumns {
	own := len(want.columns)
	c := &permissionColumns{permission: own, value: own + 1, labels: newLabelReader(table)}
	want.meanings = append(want.meanings, "permission", "value", "the name of a permission")
	want.columns = append(want.columns, permissionColumnSpec(), valueColumnSpec())
	c.firstLevel = len(want.columns)
	for level := range rbac.CRUD.Each() {
		want.columns = append(want.columns, levelColumnSpec(level))
	}
	c.firstPermission = len(want.columns)
	for p := range rbac.Permissions() {
		want.columns = append(want.columns, column{
			names: headingsOf(p), fallbackNames: plainWordsFor(p), need: mustBeUnique,
		})
	}
	want.values, want.isTime = c, func(name string) bool {
		return isEndHeader(name) || isStartHeader(name) || isMemberEndHeader(name)
	}
	return c
}

func (c *permissionColumns) isLong(h *header) bool {
	return h.indexes[c.permission] >= 0 || h.indexes[c.value] >= 0
}

func (c *permissionColumns) hasTicks(h *header) bool {
	return slices.Max(h.indexes[c.firstLevel:c.firstPermission]) >= 0
}

// settings reads a row's values. An empty cell is Unmodified.
func (c *permissionColumns) settings(r *row, problems *fault.Problems) (settings []rbac.Setting) {
	c.emptyToggles = c.emptyToggles[:0]
	add := func(s rbac.Setting, err error) {
		if !problems.Add(r.at, err) && s.Op != rbac.Unmodified {
			settings = append(settings, s)
		}
	}
	switch cell := r.text(c.permission); {
	case !c.isLong(r.header):
		for p := range rbac.Permissions() {
			add(c.readValue(r, p.String(), c.firstPermission+int(p)))
		}
	case cell != "":
		for _, l := range c.split(cell) {
			switch {
			case l.unmodelled:
			case !l.isKnown() && !strings.EqualFold(l.permission, "all"):
				problems.Add(r.at, c.labels.unknown(l.permission))
			case l.level != rbac.None:
				add(c.readLevel(r, l))
			case c.hasTicks(r.header):
				add(c.readTicks(r, l.permission))
			default:
				add(c.readValue(r, l.permission, c.value))
			}
		}
	case r.text(c.value) != "" || c.ticksAreFilled(r):
		problems.Add(r.at, fault.Invalidf("the row has a value, and no permission"))
	}
	return settings
}

// split reads a cell such as "APIs, Functions".
func (c *permissionColumns) split(cell string) []label {
	if whole := c.labels.read(cell); !strings.Contains(whole.permission, ",") {
		return []label{whole}
	}
	return lists.Map(strings.Split(cell, ","), func(part string) label {
		return c.labels.read(strings.TrimSpace(part))
	})
}

// readLevel reads a row that is about a single level. A level with no tick is taken away.
func (c *permissionColumns) readLevel(r *row, l label) (rbac.Setting, error) {
	if !c.takesLevelRows || c.hasTicks(r.header) {
		return rbac.Setting{}, fault.Invalidf("the row is about a single level of %s", l.permission).
			WithHint("Give %s one row, with all its levels.", l.permission)
	}
	op := rbac.Remove
	ticked, err := c.isTicked(r, c.value, l.level)
	if err != nil {
		return rbac.Setting{}, err
	}
	if ticked {
		op = rbac.Add
	}
	return rbac.NewSetting(l.permission, op, l.level.Letters())
}

// isTicked reads a cell that says whether one level is given.
func (c *permissionColumns) isTicked(r *row, column int, level rbac.Levels) (bool, error) {
	cell := r.text(column)
	c.yesMarks.noteCell(r.at.Row, cell)
	switch says := rbac.MeaningOf(cell); {
	case says == rbac.SaysYes || strings.EqualFold(cell, level.Letters()):
		return true, nil
	case says != rbac.SaysNo && cell != "":
		under := level.Words()
		if r.transposedCell != nil {
			under = strconv.Quote(fault.Clip(r.transposedCell.subject))
		}
		return false, fault.Invalidf("%q under %s is neither yes nor no", fault.Clip(cell), under).
			WithHint("Give x or yes, or leave it empty.")
	}
	return false, nil
}

func (c *permissionColumns) readValue(r *row, permission string, column int) (rbac.Setting, error) {
	cell := r.text(column)
	s, err := rbac.EverydaySetting(permission, cmp.Or(cell, "unmodified"))
	if _, known := rbac.FindPermission(permission); err != nil && known && r.transposedCell != nil {
		cause := fault.From(err)
		return s, fault.Invalidf("under %q, %s", fault.Clip(r.transposedCell.subject), cause.Message).
			WithHint("%s", cause.Hint)
	}
	if err == nil && s.Permission.IsToggle() {
		c.yesMarks.noteCell(r.at.Row, cell)
		if cell == "" {
			c.emptyToggles = append(c.emptyToggles, s.Permission)
		}
	}
	return s, err
}

func (c *permissionColumns) ticksAreFilled(r *row) bool {
	for column := c.firstLevel; column < c.firstPermission; column++ {
		if r.text(column) != "" {
			return true
		}
	}
	return false
}

// readTicks reads a row that has a column for each level.
// A level with no tick is not given, and any tick turns a toggle on.
func (c *permissionColumns) readTicks(r *row, permission string) (rbac.Setting, error) {
	if !c.ticksAreFilled(r) && r.indexes[c.value] >= 0 {
		return c.readValue(r, permission, c.value)
	}
	ticked := rbac.None
	for i, level := range slices.Collect(rbac.CRUD.Each()) {
		switch isTicked, err := c.isTicked(r, c.firstLevel+i, level); {
		case err != nil:
			return rbac.Setting{}, err
		case isTicked:
			ticked |= level
		}
	}
	value := cmp.Or(ticked.Letters(), "none")
	p, known := rbac.FindPermission(permission)
	turnsToggleOn := known && p.IsToggle() && ticked != rbac.None
	if ticked == rbac.CRUD || turnsToggleOn {
		value = "full"
	}
	s, err := rbac.EverydaySetting(permission, value)
	written, _ := rbac.EverydaySetting(permission, r.text(c.value))
	if err == nil && r.text(c.value) != "" && written != s {
		err = fault.Invalidf("the value is %q, but the ticks say %s", fault.Clip(r.text(c.value)), s).
			WithHint("Keep one of them.")
	}
	return s, err
}

// check refuses a table that is neither long nor wide. It adds to the problems each
// column of a wide table that was not understood, since the column may hold a restriction.
func (c *permissionColumns) check(t *tableReader) error {
	at := fault.Position{File: t.Name, Row: t.row}
	c.yesMarks.check(t)
	c.warnOfHeadings(t)
	wide := slices.IndexFunc(t.indexes[c.firstPermission:], func(i int) bool { return i >= 0 })
	switch {
	case c.isLong(t.header) && wide >= 0:
		title := t.titles[t.indexes[c.firstPermission+wide]]
		return fault.Invalidf("%s: the table has a row for each permission, and also the column %q", at, title).
			WithHint("Keep to one form, or pass --ignore-column.")
	case c.isLong(t.header) || c.hasTicks(t.header):
		return c.checkLong(t, at)
	}
	unknown := slices.DeleteFunc(t.unusedColumns(), func(i int) bool {
		return t.ignoresColumn(t.source, i, t.title(i)) || isUnmodelledPermission(t.title(i))
	})
	for _, i := range unknown {
		t.problems.Add(at, unknownColumn(cmp.Or(t.title(i), columnName(i))))
	}
	if wide < 0 && len(unknown) == 0 {
		return fault.Invalidf("%s: no column is a permission", at).
			WithHint("Give it the columns permission and value, or a column for each permission.")
	}
	return nil
}

// warnOfHeadings says which permissions were read from plain words, and which of Xano's were passed over.
func (c *permissionColumns) warnOfHeadings(t *tableReader) {
	for p := range rbac.Permissions() {
		i := t.indexes[c.firstPermission+int(p)]
		if i >= 0 && !t.headings[i].isRenamed && slices.Contains(plainWordsFor(p), t.headings[i].name) {
			c.labels.noteReadAs(t.titles[i], p.String())
		}
	}
	for _, i := range t.unusedColumns() {
		if isUnmodelledPermission(t.title(i)) {
			c.labels.unmodelled = append(c.labels.unmodelled, t.title(i))
		}
	}
	c.labels.warn(t)
}

func (c *permissionColumns) checkLong(t *tableReader, at fault.Position) error {
	var lacking []string
	if t.indexes[c.permission] < 0 {
		lacking = append(lacking, "permission")
	}
	for i, level := range slices.Collect(rbac.CRUD.Each()) {
		if c.hasTicks(t.header) && t.indexes[c.firstLevel+i] < 0 {
			lacking = append(lacking, strings.ToLower(level.Words()))
		}
	}
	if !c.hasTicks(t.header) && t.indexes[c.value] < 0 && t.transposed == nil {
		lacking = append(lacking, "value")
	}
	if len(lacking) == 0 {
		return nil
	}
	return fault.Invalidf("%s: the table has %s, and lacks %s", at, quotedTitles(t.titles), english.And(lacking)).
		WithHint("Give it the columns permission and value; or permission, create, read, update and delete; " +
			"or a column for each permission.")
}
