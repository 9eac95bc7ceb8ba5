// Package bitset is a compact set of small numbers, such as the positions of places in a list.
package bitset

import (
	"encoding/binary"
	"math/bits"
)

// Set is a set of numbers from 0 up. The sets in one operation must have the same length.
type Set []uint64

// New returns an empty set with room for the numbers below size.
func New(size int) Set { return make(Set, size/64+1) }

// Add puts a number in the set.
func (s Set) Add(i int) { s[i/64] |= 1 << (i % 64) }

// Remove takes a number out of the set.
func (s Set) Remove(i int) { s[i/64] &^= 1 << (i % 64) }

// Has reports whether a number is in the set.
func (s Set) Has(i int) bool { return s[i/64]&(1<<(i%64)) != 0 }

// Count says how many numbers the set has.
func (s Set) Count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// IsEmpty reports whether the set has no number.
func (s Set) IsEmpty() bool { return !s.Overlaps(s) }

// Overlaps reports whether two sets have a number in common.
func (s Set) Overlaps(other Set) bool {
	for i := range s {
		if s[i]&other[i] != 0 {
			return true
		}
	}
	return false
}

// With returns the numbers that are in either set.
func (s Set) With(other Set) Set { return s.combine(other, func(a, b uint64) uint64 { return a | b }) }

// And returns the numbers that are in both sets.
func (s Set) And(other Set) Set { return s.combine(other, func(a, b uint64) uint64 { return a & b }) }

// Without returns the numbers that the other set lacks.
func (s Set) Without(other Set) Set {
	return s.combine(other, func(a, b uint64) uint64 { return a &^ b })
}

func (s Set) combine(other Set, operation func(a, b uint64) uint64) Set {
	result := make(Set, len(s))
	for i := range s {
		result[i] = operation(s[i], other[i])
	}
	return result
}

// KeepWhere keeps only the numbers that the other set has or, if wanted is false, only the numbers that it lacks.
func (s Set) KeepWhere(other Set, wanted bool) {
	for i := range s {
		if wanted {
			s[i] &= other[i]
		} else {
			s[i] &^= other[i]
		}
	}
}

// Each yields the numbers in order.
func (s Set) Each(yield func(int) bool) {
	for n, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(n*64 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Key returns a text that is the same for equal sets, for use in a map.
func (s Set) Key() string {
	key := make([]byte, 0, 8*len(s))
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
