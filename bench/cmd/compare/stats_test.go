package main

import (
	"math"
	"testing"
	"time"
)

func TestRatioPairsRounds(t *testing.T) {
	// The ratio of the medians would be 3.
	a := series{{cpu: 2 * time.Second}, {cpu: 8 * time.Second}, {cpu: 6 * time.Second}}
	b := series{{cpu: 1 * time.Second}, {cpu: 4 * time.Second}, {cpu: 2 * time.Second}}
	if got := a.ratio(b, seconds); got != 2 {
		t.Errorf("ratio = %v, want 2", got)
	}
	if got := figure(series(nil).ratio(b, seconds), 2); got != "n/a" {
		t.Errorf("ratio of an engine that dropped out = %s, want n/a", got)
	}
}

func TestSummariesLeaveOutWhatIsUnavailable(t *testing.T) {
	values := []float64{math.NaN(), 8, 2}
	if got := figure(geometricMean(values), 2); got != "4.00" {
		t.Errorf("geometric mean = %s, want 4.00", got)
	}
	if got := largest(values); got != 1 {
		t.Errorf("largest is at %d, want 1", got)
	}
}

func TestMedianOfAnEvenCount(t *testing.T) {
	if got := median([]float64{9, 1, 2, 4}); got != 3 {
		t.Errorf("median = %v, want 3", got)
	}
}
