package english

// WithinOneTypo reports whether a and b differ by at most one letter added, dropped or
// changed, or by two neighbors swapped.
func WithinOneTypo(a, b string) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a)-len(b) > 1 {
		return false
	}
	for b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	switch {
	case b == "":
		return true
	case len(a) > len(b):
		return a[1:] == b
	}
	return a[1:] == b[1:] || a[0] == b[1] && a[1] == b[0] && a[2:] == b[2:]
}
