package guess

import (
	"slices"
	"strings"
)

// realCommand returns the real name of a command, and whether the word is a plural.
func realCommand(word string) (name string, isPlural bool) {
	switch word {
	case "user", "users", "members":
		name = "member"
	case "roles", "workspaces", "tenants", "tokens", "profiles":
		name = strings.TrimSuffix(word, "s")
	case "permission", "permissions", "perm":
		name = "perms"
	case "why":
		return "explain", false
	case "history":
		return "log", false
	default:
		return word, false
	}
	return name, strings.HasSuffix(word, "s")
}

// realVerb returns the real name of a verb under member, role, workspace or tenant.
func realVerb(command noun, word string) string {
	create, remove := "create", "delete"
	if command == members {
		create, remove = "invite", "remove"
	}
	switch word {
	case "add", "new", "create":
		return create
	case "rm", "del", "delete", "remove":
		return remove
	case "ls":
		return "list"
	case "edit", "update", "modify":
		return "set"
	case "get", "view", "describe", "info":
		if command == members || command == roles {
			return "show"
		}
	}
	return word
}

// RealNames replaces the plain synonyms at the start of a command line, such as "user add" for "member invite". It
// moves no argument, so the result is safe to run. The first word must be the command's.
func RealNames(args []string) []string {
	if len(args) == 0 {
		return args
	}
	name, isPlural := realCommand(args[0])
	rest := slices.Clone(args[1:])
	hasVerb := len(rest) > 0 && !strings.HasPrefix(rest[0], "-")
	switch command := noun(name); {
	case isPlural && !hasVerb && command == permissions:
		name = "catalog"
	case isPlural && !hasVerb:
		rest = slices.Insert(rest, 0, "list")
	case hasVerb && (command == members || command == roles || command == workspaces || command == tenants):
		rest[0] = realVerb(command, rest[0])
	}
	return slices.Insert(rest, 0, name)
}
