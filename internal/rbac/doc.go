// Package rbac is the access model: the catalog of permissions and actions, a
// team's state, the one function that decides a question, and the differences
// between two states. It is pure: no I/O and no clock.
package rbac
