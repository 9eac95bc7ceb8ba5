// Package rbac is the access model: the catalog of permissions and actions, a
// team's state, the one function that decides a question, and the changes
// between two stored teams. It is pure: no I/O and no clock.
//
// To answer a question, look its names up in a state and decide it:
//
//	q, err := state.Question(rbac.Ask{Member: "dev", Topic: topic, PlaceName: place})
//	state.Allows(q) // yes or no
//	state.Decide(q) // the same, with every check
//
// A team never changes. To make the next one, take a [Stored.Draft], put things in it, and finish it.
//
// # Glossary
//
//   - A [Grant] is one level of one permission, such as Update on content: something to ask about.
//   - [Granted] is what a member has of a permission at a place, and which layer it came from, before any gate.
//   - A [Topic] is what a question is about: a grant or an [Action].
//   - An [Ask] is a question by names, as a user gives it.
//     A [Question] is the same with the names looked up in one state.
//   - A [Layer] is a member's overrides, and perhaps a tenant role, at one place.
//   - A [Standing] is a member at a place, with the layers that apply there.
//   - A [Cell] is a member's role, one tenant role or one override. It holds a [Value].
//   - A [Temporary] is a value that lies on top of a cell's lasting one for a [Span]. A [Life] is one in the history.
//   - A member's [Dates] are their regular role, their start and their end. A limit is a start, an end, a temporary
//     suspension, or the levels that a temporary override takes away.
//   - [Stored] is a team with its lasting and its temporary values apart. Edits and exports work on it.
//   - A [State] is the team in force at a time, from [Stored.At]. Questions are asked of it.
//   - A [Team] is what those two have in common: things to list and to look up.
//   - A [Change] has the [Address] of a stored value, and what is [Recorded] of it before and after.
//   - A [Scope] is how much of a team a state holds. A [PermissionScope] is where a permission can be
//     overridden. A token's scope, read or write, is a third thing, and belongs to package backend.
//
// [Diff] lists the stored values that differ between two teams, and [State.Differences] compares the effective access
// of two members within one team. Package impact works out the effective access that a change gives and takes.
package rbac
