package stdlib

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

func TestQuicksortInts(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		pool := []int64{math.MinInt64, math.MaxInt64, 0}
		for range r.IntN(1 << r.IntN(9)) {
			pool = append(pool, int64(r.Uint64()))
		}
		want := make([]int64, r.IntN(300))
		got := make([]vm.Value, len(want))
		for i := range want {
			want[i] = pool[r.IntN(len(pool))]
			got[i] = heap.Int(want[i])
		}
		slices.Sort(want)
		quicksortInts(new(vm.State), got, math.MinInt64, r.IntN(12)) // few splits reach the fallback
		if !slices.EqualFunc(got, want, func(v vm.Value, n int64) bool { return v.Int() == n }) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
