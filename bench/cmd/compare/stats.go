package main

import (
	"math"
	"slices"
)

// A metric reads one quantity off a sample. NaN stands for "not available"
// here and in every figure derived from one.
type metric func(sample) float64

func seconds(s sample) float64 { return s.cpu.Seconds() }

func megabytes(s sample) float64 {
	if s.peak == 0 {
		return math.NaN()
	}
	return float64(s.peak) / (1 << 20)
}

func (s series) median(of metric) float64 {
	values := make([]float64, len(s))
	for i := range s {
		values[i] = of(s[i])
	}
	return median(values)
}

// ratio is the median over the rounds of s's value divided by base's.
func (s series) ratio(base series, of metric) float64 {
	ratios := make([]float64, len(s))
	for i := range s {
		ratios[i] = of(s[i]) / of(base[i])
	}
	return median(ratios)
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// geometricMean covers the values that are available.
func geometricMean(values []float64) float64 {
	var sum, count float64
	for _, value := range values {
		if !math.IsNaN(value) {
			sum += math.Log(value)
			count++
		}
	}
	return math.Exp(sum / count)
}

// largest returns the index of the largest available value, or -1.
func largest(values []float64) int {
	best := -1
	for i, value := range values {
		if !math.IsNaN(value) && (best < 0 || value > values[best]) {
			best = i
		}
	}
	return best
}
