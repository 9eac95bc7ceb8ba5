package main

import (
	"fmt"
	"strings"
)

func table(title string, header ...string) {
	fmt.Printf("\n%s\n\n", title)
	row(header...)
	fmt.Println(strings.Repeat("|---", len(header)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func targetTable(title string) { table(title, "Work", "Time", "Measured", "Target", "Met") }

func atMost(work, took string, value float64, unit string, limit float64) {
	row(work, took, fmt.Sprintf("%.2f %s", value, unit), fmt.Sprint("at most ", limit), verdict(value <= limit))
}

func atLeast(work, took string, value float64, unit string, limit float64) {
	row(work, took, fmt.Sprintf("%.2f %s", value, unit), fmt.Sprint("at least ", limit), verdict(value >= limit))
}

func verdict(met bool) string { return map[bool]string{true: "yes", false: "**no**"}[met] }
