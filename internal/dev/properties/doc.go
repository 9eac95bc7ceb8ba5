// Package properties has only tests. They make random sequences of every kind of write, in memory and on each
// backend, and check what must hold of limits, of freezes, and of who could during a period.
package properties
