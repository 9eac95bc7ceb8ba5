package lists

import (
	"fmt"
	"strconv"
	"testing"
)

func TestListsKeepTheirOrder(t *testing.T) {
	length := func(s string) int { return len(s) }
	for _, c := range [][2]string{
		{fmt.Sprint(Map([]string{"aa", "b"}, length)), "[2 1]"},
		{fmt.Sprint(GroupBy([]string{"aa", "b", "cc", "d"}, length)), "[[aa cc] [b d]]"},
		{fmt.Sprint(Distinct([]int{3, 1, 3, 2, 1})), "[3 1 2]"},
		{fmt.Sprint(Distinct([]int{3, 3})), "[3]"},
		{fmt.Sprint(Try([]string{"2", "1", "02"}, strconv.Atoi)), "[2 1 2] <nil>"},
		{fmt.Sprint(Resolve([]string{"2", "1", "02"}, strconv.Atoi)), "[2 1] <nil>"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
	if Map(nil, length) == nil {
		t.Error("Map gave nil, which JSON writes as null")
	}
}

func TestAnErrorStopsTheList(t *testing.T) {
	if got, err := Try([]string{"1", "x", "2"}, strconv.Atoi); got != nil || err == nil {
		t.Errorf("Try gave %v, %v", got, err)
	}
	if got, err := Resolve([]string{"1", "x", "2"}, strconv.Atoi); got != nil || err == nil {
		t.Errorf("Resolve gave %v, %v", got, err)
	}
}
