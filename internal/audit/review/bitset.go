package review

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// bitSet is a set of small numbers. The sets in one operation have the same length.
type bitSet []uint64

func (s bitSet) add(i int)      { s[i/64] |= 1 << (i % 64) }
func (s bitSet) remove(i int)   { s[i/64] &^= 1 << (i % 64) }
func (s bitSet) has(i int) bool { return s[i/64]&(1<<(i%64)) != 0 }

func (s bitSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s bitSet) isEmpty() bool {
	return !slices.ContainsFunc(s, func(word uint64) bool { return word != 0 })
}

func (s bitSet) with(other bitSet) bitSet {
	return s.combine(other, func(a, b uint64) uint64 { return a | b })
}
func (s bitSet) and(other bitSet) bitSet {
	return s.combine(other, func(a, b uint64) uint64 { return a & b })
}
func (s bitSet) without(other bitSet) bitSet {
	return s.combine(other, func(a, b uint64) uint64 { return a &^ b })
}

// keepWhere keeps only the numbers that the other set has or, if wanted is false, only those that it lacks.
func (s bitSet) keepWhere(other bitSet, wanted bool) {
	for i := range s {
		if wanted {
			s[i] &= other[i]
		} else {
			s[i] &^= other[i]
		}
	}
}

func (s bitSet) combine(other bitSet, operation func(a, b uint64) uint64) bitSet {
	result := make(bitSet, len(s))
	for i := range s {
		result[i] = operation(s[i], other[i])
	}
	return result
}

func (s bitSet) each(yield func(int) bool) {
	for n, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(n*64 + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// key is the same for the same set.
func (s bitSet) key() string {
	key := make([]byte, 0, 8*len(s))
	for _, word := range s {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
