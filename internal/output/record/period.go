package record

import (
	"time"

	"permctl/internal/audit/period"
	"permctl/internal/storage/history"
)

// PeriodHolder is an unbroken span during which a member was allowed something at a place.
type PeriodHolder struct {
	Holder // its Until is when the span really ended, or nil if the span outlasts the period
	SpanInXano
}

// IndirectPeriodHolder is a PeriodHolder for which indirect ways count too.
type IndirectPeriodHolder struct {
	IndirectHolder
	SpanInXano
}

// SpanInXano is when a span began, and how long it went on in Xano. The last two fields are nil for a span that has not
// ended, or that ended before the store's first mark.
type SpanInXano struct {
	From        *time.Time `json:"from"` // nil if the span began before the period
	InXanoUntil *time.Time `json:"in_xano_until"`
	StillInXano *bool      `json:"still_in_xano"`
}

// PeriodHolderOf describes a holding.
func PeriodHolderOf(h period.Holding) PeriodHolder {
	timeOf := func(i *history.Instant) *time.Time {
		if i == nil {
			return nil
		}
		return new(i.Time.UTC())
	}
	r := PeriodHolder{Holder: Holder{h.Member, h.Role, h.Source, h.Place, timeOf(h.Until), h.SpecificSource}}
	r.From = timeOf(h.From)
	if h.Lag != nil {
		r.InXanoUntil, r.StillInXano = h.Lag.Until, new(h.Lag.Until == nil)
	}
	return r
}

// IndirectPeriodHolderOf describes a holding for which indirect ways count too.
func IndirectPeriodHolderOf(h period.Holding) IndirectPeriodHolder {
	r := PeriodHolderOf(h)
	return IndirectPeriodHolder{IndirectHolder{r.Holder, h.Ways}, r.SpanInXano}
}
