package accessfile

import _ "embed"

// Schema is the access file's JSON Schema, for editors.
//
//go:embed schema.json
var Schema string
