package guess

import (
	"slices"
	"strings"
)

// verb is what a guess wants done.
type verb string

const (
	list     verb = "list"
	show     verb = "show"
	create   verb = "create"
	add      verb = "add"
	invite   verb = "invite"
	set      verb = "set"
	bulkEdit verb = "bulk-edit"
	remove   verb = "remove"
	rename   verb = "rename"
	move     verb = "move"
	clone    verb = "copy"
	load     verb = "import"
	assign   verb = "assign"
	grant    verb = "grant"
	revoke   verb = "revoke"
	reset    verb = "reset"
	enable   verb = "enable"
	disable  verb = "disable"
	suspend  verb = "suspend"
	can      verb = "can"
	explain  verb = "explain"
	who      verb = "who"
	matrix   verb = "matrix"
	diff     verb = "diff"
	history  verb = "log"
	undo     verb = "undo"
	find     verb = "find"
	noVerb   verb = ""
)

// noun is what a guess is about. The nouns that have commands are spelled as those commands are.
type noun string

const (
	members     noun = "member"
	roles       noun = "role"
	workspaces  noun = "workspace"
	tenants     noun = "tenant"
	permissions noun = "perms"
	overrides   noun = "override"
	bindings    noun = "binding" // a member's hold on a role
	revisions   noun = "revision"
	tokens      noun = "token"
	profiles    noun = "profile"
	instance    noun = "instance"
)

// table gives the words, with spaces between them, that stand for each thing.
type table[T comparable] []struct {
	means T
	words string
}

// lookUp returns everything that a word stands for.
func (t table[T]) lookUp(word string) (found []T) {
	for _, row := range t {
		if isOneOf(word, row.words) {
			found = append(found, row.means)
		}
	}
	return found
}

func isOneOf(word, words string) bool {
	return strings.Contains(words, word) && slices.Contains(strings.Fields(words), word)
}

var verbWords = table[verb]{
	{list, "list ls"},
	{show, "show get describe view info inspect display print cat details status effective id getfacl"},
	{create, "create new make mk register"},
	{add, "add put"},
	{invite, "invite onboard hire useradd adduser createuser"},
	{set, "set edit update modify change alter patch chmod usermod setfacl override"},
	{bulkEdit, "bulk-edit bulk bulkedit batch mass"},
	{remove, "remove delete rm del drop destroy"},
	{rename, "rename"},
	{move, "move mv"},
	{clone, "copy cp clone duplicate mirror"},
	{load, "import load upload"},
	{assign, "assign reassign bind attach promote demote make switch"},
	{grant, "grant give allow permit"},
	{revoke, "revoke deny disallow forbid take unassign unbind detach block"},
	{reset, "reset clear unset"},
	{enable, "enable activate"},
	{disable, "disable deactivate"},
	{suspend, "suspend lock ban block"},
	{can, "can can-i check may test simulate"},
	{explain, "explain why why-not troubleshoot cant can't cannot"},
	{who, "who who-can whocan who-has"},
	{matrix, "matrix grid"},
	{diff, "diff compare"},
	{history, "log logs history audit audit-log auditlog changes changelog events activity blame"},
	{undo, "undo revert"},
	{find, "catalog search find"},
}

var nounWords = table[noun]{
	{members, "member members user users people person account accounts collaborator collaborators team"},
	{roles, "role roles group groups clusterrole clusterroles"},
	{workspaces, "workspace workspaces ws project projects namespace namespaces ns"},
	{tenants, "tenant tenants"},
	{permissions, "perms perm permission permissions access privilege privileges rights grants acl policy policies " +
		"actions"},
	{overrides, "override overrides exceptions"},
	{bindings, "binding bindings rolebinding rolebindings assignment assignments membership"},
	{revisions, "revision revisions rev"},
	{tokens, "token tokens"},
	{profiles, "profile profiles context contexts"},
	{instance, "instance"},
}

// shorthands are the words that stand for several.
var shorthands = table[string]{
	{"list member", `\du du`},
	{"list role", `\dg dg`},
	{"list workspace", `\l`},
	{"list override", `\dp dp \z`},
	{"remove member", "userdel deluser dropuser kick"},
	{"create role", "groupadd addgroup"},
	{"remove role", "groupdel delgroup"},
	{"set role", "groupmod"},
}

const (
	// fillers add nothing to a guess.
	fillers = "a an the on in of for with as and has have does is attached iam auth rbac ad org definition rollout"

	// plainCommands take no names, so a guess at them needs only its flags put right.
	plainCommands = "export lint review plan apply test whoami version"
	fileCommands  = "plan apply test lint"

	// timeWords start a time, as the flags of the same names do.
	timeWords = "for until since starting"
)

// levelWords has the words for levels that a setting does not take as they are.
var levelWords = table[string]{
	{"C", "insert add"}, {"R", "select view"}, {"U", "modify"}, {"D", "remove"},
}

// label is what a flag says about its value.
type label struct {
	kind kind // any kind, if it is zero
	mark mark
}

var labelFlags = table[label]{
	{label{kind: member}, "-m -u --member --members --user --users --username --user-name --email --emails " +
		"--assignee --as --principal --login --account --who --upn"},
	{label{kind: role}, "-r -g -G -aG --role --roles --role-name --group --groups --group-name --clusterrole " +
		"--set-role --add-role --new-role --as"},
	{label{role, holders}, "--holders-of --holders --with-role --has-role --members-of"},
	{label{kind: workspace}, "-w -n --workspace --workspaces --workspace-name --ws --namespace --project --scope --in"},
	{label{kind: tenant}, "-t --tenant --tenants --tenant-name"},
	{label{kind: setting}, "-p --set --permission --permissions --perm --perms --setting --settings"},
	{label{kind: permission}, "-p --permission --permissions --perm --perms --resource --resources"},
	{label{kind: level}, "--level --levels --verb --verbs --access --value --permission"},
	{label{kind: phrase}, "-p --permission --perm --action --actions --action-name --action-names --question " +
		"--verb --level --resource"},
	{label{kind: number}, "-r --revision --rev --id"},
	{label{kind: newName}, "-f --file --filename --from-file"},
	{label{mark: from}, "--from --source --src --copy --copy-from --clone --clone-from --like --same-as --base " +
		"--based-on --template --inherit --inherits --extends --from-role --from-user --from-member --source-role"},
	{label{mark: to}, "--to --target --targets --dest --destination --to-user --to-member --new-name --rename"},
	{label{mark: adding}, "--add --grant --allow --enable --add-permission --add-permissions"},
	{label{mark: taking}, "--remove --revoke --deny --disable --remove-permission --remove-permissions"},
	{label{}, "--name --role-name --workspace-name --tenant-name --on --for"},
}

// valueFlags has other names for the real flags that take a value.
var valueFlags = table[string]{
	{"-o", "--format --output-format --out"},
	{"--reason", "--message --comment --note --why --because --justification"},
	{"--description", "--desc"},
	{"--name", "--display-name --full-name"},
	{"--email", "--new-email"},
	{"--for", "--duration --ttl --expires-in --expires --expire --expiry"},
	{"--until", "--expires --expire --expiry --expires-at --expires-on --expiredate -e --end --end-date --till"},
	{"--starting", "--start --starts --start-date"},
	{"--since", "--after --last --from --start-time --freshness"},
	{"--at", "--as-of"},
	{"--limit", "-n -L --last --tail --max --max-count --max-items --max-results --top --count"},
	{"--actor", "--by --author"},
	{"--reassign", "--reassign-to --move-to --replace-with"},
}

// switchFlags has the flags that take no value, under the words or the real flags that they stand for.
var switchFlags = table[string]{
	{"--dry-run", "--dryrun --dry --preview --what-if --whatif --dry-run=client --dry-run=server"},
	{"--output=json", "--json"},
	{"--output=csv", "--csv"},
	{"--output=markdown", "--markdown --md"},
	{"--empty", "--blank --no-permissions"},
	{"--temporary", "--temp --expiring"},
	{"--verbose", "-v"},
	{"all", "--all -A"},
	{"everyone", "--all-members --all-users --everyone"},
	{"everywhere", "--all-workspaces --all-namespaces --all-projects --everywhere"},
	{"suspend", "--suspend --suspended --lock -L --disable --disabled"},
	{"role", "--roles"},
	{"list", "--list"},
	{"last", "--last"},
}

// advice says where to look when a word is understood, but the rest of the guess does not make a command.
var advice = table[string]{
	{"To give a role, use assign. To give a permission, use perms set with -w, or role set.", "grant give allow"},
	{"To take a permission away, use perms set with -w. To take a role away, assign another, such as Suspended. " +
		"To end a token, use token revoke.", "revoke deny unassign"},
	{"To end a suspension, give the member a role with assign.", "unsuspend unlock reactivate resume reinstate"},
	{"undo reverses one revision, and log lists the revisions.", "rollback revert"},
}

// Advice returns a hint for a word that is not a command, or "" if there is none.
func Advice(word string) string { return strings.Join(advice.lookUp(word), " ") }
