package main

import (
	"fmt"
	"slices"
)

// A column gives one figure for each job.
type column struct {
	heading  string
	decimals int
	isRatio  bool
	compute  func([]series) float64
	values   []float64
}

// columns are the baseline's own value of a metric and the others' ratios to it.
func columns(engines []engine, of metric, unit, quantity string, decimals int) []*column {
	all := []*column{{
		heading:  engines[baseline].name + ", " + unit,
		decimals: decimals,
		compute:  func(r []series) float64 { return r[baseline].median(of) },
	}}
	for i, e := range engines {
		if i != baseline {
			all = append(all, &column{
				heading:  e.name + " " + quantity,
				decimals: 2,
				isRatio:  true,
				compute:  func(r []series) float64 { return r[i].ratio(r[baseline], of) },
			})
		}
	}
	return all
}

// compare races the engines on each job and prints the table of ratios.
func (s *session) compare(title string, engines []engine, jobs []job) {
	if len(jobs) == 0 {
		return
	}
	cols := slices.Concat(columns(engines, seconds, "s", "time", 3), columns(engines, megabytes, "MB", "memory", 1))
	note := fmt.Sprintf("CPU time and peak memory as ratios to %s; medians of %d paired runs.", engines[baseline].name, s.rounds)
	t := s.newTable(title, note, cells("Program", cols, func(c *column) string { return c.heading })...)
	var names []string
	for _, j := range jobs {
		results, err := s.race(j, engines, s.rounds)
		if err != nil {
			s.fail(t, j, err)
			continue
		}
		names = append(names, j.name)
		t.row(cells(j.name, cols, func(c *column) string { return c.add(results) })...)
	}
	if len(names) > 1 {
		t.row(cells("Geometric mean", cols, (*column).mean)...)
		t.row(cells("Worst", cols, (*column).worst)...)
		slowest := names[max(largest(cols[1].values), 0)]
		fmt.Fprintf(s.out, "\nSlowest under %s: %s. Means leave out what is n/a.\n", engines[ours].name, slowest)
	}
	t.end()
}

func (s *session) fail(t table, j job, err error) {
	t.row(j.name, "FAILED")
	s.failures = append(s.failures, err)
}

func cells(first string, cols []*column, cell func(*column) string) []string {
	row := []string{first}
	for _, c := range cols {
		row = append(row, cell(c))
	}
	return row
}

func (c *column) add(results []series) string {
	value := c.compute(results)
	c.values = append(c.values, value)
	return figure(value, c.decimals)
}

func (c *column) mean() string {
	if !c.isRatio {
		return ""
	}
	return figure(geometricMean(c.values), c.decimals)
}

func (c *column) worst() string {
	i := largest(c.values)
	if !c.isRatio || i < 0 {
		return ""
	}
	return figure(c.values[i], c.decimals)
}
