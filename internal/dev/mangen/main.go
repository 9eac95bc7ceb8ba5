// Command mangen writes permctl's man pages into a folder, for a release.
package main

import (
	"log"
	"os"

	"github.com/spf13/cobra/doc"

	"permctl/cmd"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: mangen FOLDER")
	}
	if err := os.MkdirAll(os.Args[1], 0o750); err != nil {
		log.Fatal(err)
	}
	header := &doc.GenManHeader{Section: "1", Source: "permctl", Manual: "permctl manual"}
	if err := doc.GenManTree(cmd.NewRoot(), header, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}
