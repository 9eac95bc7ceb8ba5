package store

import (
	"iter"
	"strings"
	"time"

	"permctl/internal/model/rbac"
)

// encodeValues writes "content=RU run-debug=off".
func encodeValues(values iter.Seq2[rbac.Permission, rbac.Levels]) string {
	var pairs []string
	for p, levels := range values {
		pairs = append(pairs, p.String()+"="+p.Format(levels))
	}
	return strings.Join(pairs, " ")
}

// valueDecoder reads what encodeValues writes. A team has few distinct pairs, so it parses each once.
type valueDecoder map[string]rbac.Grant

func (d valueDecoder) decode(text string, set func(rbac.Permission, rbac.Levels)) (err error) {
	for pair := range strings.FieldsSeq(text) {
		g, known := d[pair]
		if !known {
			name, value, _ := strings.Cut(pair, "=")
			if g.Permission, err = rbac.ParsePermission(name); err != nil {
				return err
			}
			if g.Level, err = g.Permission.ParseValue(value); err != nil {
				return err
			}
			d[pair] = g
		}
		set(g.Permission, g.Level)
	}
	return nil
}

func boolToInt(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// timeOf reads a time as the tables hold it.
func timeOf(microseconds int64) time.Time { return time.UnixMicro(microseconds).UTC() }
