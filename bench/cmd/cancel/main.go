// Cancel measures how long a script goes on after its context is cancelled. Each
// job repeats one operation on large data, and is cancelled at random moments.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"time"

	"github.com/perigee-lua/perigee/lua"
)

var (
	megabytes   = flag.Int64("size", 100, "megabytes in each string, table or heap")
	trials      = flag.Int("trials", 20, "cancellations of each job")
	window      = flag.Duration("window", 200*time.Millisecond, "the latest moment to cancel at")
	only        = flag.String("jobs", "", "run the jobs whose names match this expression")
	interpreted = flag.Bool("interpreted", false, "use no native code")
)

func main() {
	flag.Parse()
	chosen, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("| Job | Median, ms | 95th percentile | Longest |\n|---|---|---|---|")
	var all []time.Duration
	for _, j := range jobs {
		if !chosen.MatchString(j.name) {
			continue
		}
		delays, err := j.measure()
		if err != nil {
			log.Fatalf("%s: %v", j.name, err)
		}
		report(j.name, delays)
		all = append(all, delays...)
	}
	if len(all) > 0 {
		report(fmt.Sprint("all ", len(all)), all)
	}
}

func report(name string, delays []time.Duration) {
	slices.Sort(delays)
	at := func(percent int) float64 { return 1e3 * delays[(len(delays)-1)*percent/100].Seconds() }
	fmt.Printf("| %s | %.2f | %.2f | %.2f |\n", name, at(50), at(95), at(100))
}

func (j job) measure() (delays []time.Duration, err error) {
	silence, _ := io.Pipe()
	options := []lua.Option{lua.WithMaxMemory(j.capInSizes * *megabytes << 20), lua.WithStdin(silence), lua.WithStdout(io.Discard)}
	if *interpreted {
		options = append(options, lua.WithoutNativeCode())
	}
	L, err := lua.New(options...)
	if err != nil {
		return nil, err
	}
	defer L.Close()
	L.PushInteger(*megabytes << 20)
	L.SetGlobal("size")
	if err := L.DoString(builders + j.setup + "\nreturn function() while true do " + j.step + " end end"); err != nil {
		return nil, err
	}
	for range *trials {
		goroutines := runtime.NumGoroutine()
		delay, err := cancelOnce(L)
		if !errors.Is(err, context.Canceled) {
			return nil, err
		}
		delays = append(delays, delay)
		awaitLeftovers(goroutines)
	}
	return delays, nil
}

// awaitLeftovers keeps work that one trial has left behind from slowing the next.
func awaitLeftovers(goroutines int) {
	for end := time.Now().Add(time.Second); runtime.NumGoroutine() > goroutines && time.Now().Before(end); {
		time.Sleep(time.Millisecond)
	}
}

// cancelOnce calls the function on top of the stack.
func cancelOnce(L *lua.State) (delay time.Duration, err error) {
	ctx, cancel := context.WithCancel(context.Background())
	cancelled := make(chan time.Time, 1)
	time.AfterFunc(time.Millisecond+rand.N(*window), func() {
		cancelled <- time.Now()
		cancel()
	})
	L.SetContext(ctx)
	L.PushValue(-1)
	err = L.PCall(0, 0, 0)
	returned := time.Now()
	return returned.Sub(<-cancelled), err
}
