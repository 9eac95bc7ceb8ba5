package bitset

import (
	"slices"
	"testing"
)

const size = 129

func of(numbers ...int) Set {
	s := New(size)
	for _, n := range numbers {
		s.Add(n)
	}
	return s
}

func TestOperationsAcrossWords(t *testing.T) {
	a, b := of(0, 63, 64, 128), of(1, 63, 128)
	removed, kept, dropped := slices.Clone(a), slices.Clone(a), slices.Clone(a)
	removed.Remove(64)
	removed.Remove(5)
	kept.KeepWhere(b, true)
	dropped.KeepWhere(b, false)
	for name, c := range map[string]struct {
		set  Set
		want []int
	}{
		"empty":          {of(), nil},
		"added twice":    {of(70, 70), []int{70}},
		"with":           {a.With(b), []int{0, 1, 63, 64, 128}},
		"and":            {a.And(b), []int{63, 128}},
		"without":        {a.Without(b), []int{0, 64}},
		"left as it was": {a, []int{0, 63, 64, 128}},
		"removed":        {removed, []int{0, 63, 128}},
		"kept where in":  {kept, []int{63, 128}},
		"kept where not": {dropped, []int{0, 64}},
	} {
		got := slices.Collect(c.set.Each)
		if !slices.Equal(got, c.want) || c.set.Count() != len(c.want) || c.set.IsEmpty() != (c.want == nil) {
			t.Errorf("%s: got %v, counted as %d, want %v", name, got, c.set.Count(), c.want)
		}
		for n := range size {
			want := slices.Contains(c.want, n)
			if c.set.Has(n) != want || c.set.Overlaps(of(n)) != want || (c.set.With(of(n)).Key() == c.set.Key()) != want {
				t.Errorf("%s: Has, Overlaps or Key is wrong about %d", name, n)
			}
		}
	}
}
