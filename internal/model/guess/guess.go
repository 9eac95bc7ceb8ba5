// Package guess works out which command somebody meant by a command line that permctl does not accept.
//
// Each word of the guess is given every meaning that it can have: "support" may be a member or a role, and "delete" a
// verb or a level. A reading picks one meaning for each word. Each form, such as the form of assign, then tries to
// build its command from each reading. A command counts only if it uses every part of the reading and the real parser
// accepts it, so a word that is not understood leads to no suggestion rather than to a wrong command.
package guess

import (
	"iter"
	"slices"
	"strings"

	"permctl/internal/base/fault"
	"permctl/internal/model/rbac"
)

// Syntax knows the real commands.
type Syntax interface {
	// Flag reports whether any command has a flag, such as --for or -w, and whether the flag takes a value.
	Flag(name string) (exists, takesValue bool)

	// Parse reports whether a command line is well formed. Two spellings of one command have the same key.
	Parse(args []string) (key string, ok bool)
}

const (
	maxReadings    = 4096
	maxArguments   = 200
	maxSuggestions = 3
)

// Suggest returns the commands that a guess may mean, without the flags that choose the store. It calls team only if
// it has a name to look up.
func Suggest(args []string, syntax Syntax, team func() *rbac.State) (commands []fault.Command) {
	if len(args) > maxArguments || slices.ContainsFunc(args, fault.HasToken) {
		return nil
	}
	args = withoutStoreFlags(args)
	slots := classifier{syntax, team}.slots(args)
	typed, _ := syntax.Parse(RealNames(args))
	var keys []string
	for parts := range readings(slots) {
		for _, command := range build(parts, team) {
			key, ok := syntax.Parse(command)
			if ok && key == typed {
				return nil // the command is what they meant, so its own error says what is wrong
			}
			if ok && !slices.Contains(keys, key) {
				keys, commands = append(keys, key), append(commands, command)
			}
		}
	}
	if len(commands) > maxSuggestions {
		return nil
	}
	return commands
}

func withoutStoreFlags(args []string) (kept []string) {
	for i := 0; i < len(args); i++ {
		switch name, _, hasValue := strings.Cut(args[i], "="); {
		case !isOneOf(name, "--store --profile --config --allow-http"):
			kept = append(kept, args[i])
		case !hasValue && name != "--allow-http":
			i++
		}
	}
	return kept
}

// readings yields each way to pick one meaning from every slot, or nothing if there are too many ways.
func readings(slots []slot) iter.Seq[[]part] {
	return func(yield func([]part) bool) {
		count := min(len(slots), 1)
		for _, s := range slots {
			if count *= len(s); count > maxReadings {
				return
			}
		}
		for n := range count {
			var parts []part
			for _, s := range slots {
				parts, n = append(parts, s[n%len(s)]...), n/len(s)
			}
			if !yield(parts) {
				return
			}
		}
	}
}

var forms = []func(*reading) []fault.Command{
	assignRole, suspendMembers, inviteMembers, setMember, copyAccess,
	overrideSettings, closeWorkspace, setRole, createRole, createPlace, setPlace, renameThing, deleteThing,
	importFile, undoRevision, manageCredentials,
	askQuestion, askWhoCan, showMember, showRole, showPlace, listThings, listOverrides, showMatrix, showCatalog,
	compare, showLog, plainCommand,
}

// build returns the commands of every form that uses all the parts.
func build(parts []part, team func() *rbac.State) (commands []fault.Command) {
	whole := newReading(parts, team)
	for _, form := range forms {
		r := whole
		built := form(&r)
		if len(r.unused) > 0 {
			continue
		}
		for _, command := range built {
			commands = append(commands, slices.Concat(command, r.flags))
		}
	}
	return commands
}
