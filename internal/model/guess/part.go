package guess

// kind is what a part of a guess is.
type kind int

const (
	verbWord kind = iota + 1
	nounWord
	commandWord // one of plainCommands
	markWord    // "from" or "to", which marks the names after it
	realFlag
	member
	role
	workspace
	tenant
	permission
	level
	setting
	phrase // some words of a question
	number
	newEmail
	newName // a word that means nothing else, such as the name of a new role or of a file
	everyone
	everywhere
	latest
)

// mark is what the flag or the word before a part says about it.
type mark int

const (
	unmarked mark = iota
	from
	to
	holders
	adding
	taking
)

// part is a word of a guess, with one of its meanings.
type part struct {
	kind kind
	text string
	mark mark

	flag     []string // of a realFlag, with its value
	doubtful bool     // a role that is spelled as a member is, such as "support"
}

// slot has the meanings of one argument, or of a flag with its value. A filler's meaning has no parts.
type slot [][]part

func (s *slot) add(k kind, text string) { *s = append(*s, []part{{kind: k, text: text}}) }

func (s *slot) addFlag(words ...string) { *s = append(*s, []part{{kind: realFlag, flag: words}}) }

// kind returns the kind of the names that go with a noun, or zero.
func (n noun) kind() kind {
	return map[noun]kind{members: member, roles: role, workspaces: workspace, tenants: tenant}[n]
}
