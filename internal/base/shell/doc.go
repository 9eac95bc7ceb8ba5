// Package shell runs a command line that a user has configured, such as a pager.
package shell
