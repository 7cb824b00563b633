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
	fmt.Println("| Job | Median, ms | Longest, ms |\n|---|---|---|")
	for _, j := range jobs {
		if !chosen.MatchString(j.name) {
			continue
		}
		delays, err := j.measure()
		if err != nil {
			log.Fatalf("%s: %v", j.name, err)
		}
		slices.Sort(delays)
		fmt.Printf("| %s | %.2f | %.2f |\n", j.name, 1e3*delays[len(delays)/2].Seconds(), 1e3*slices.Max(delays).Seconds())
	}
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
		delay, err := cancelOnce(L)
		if !errors.Is(err, context.Canceled) {
			return nil, err
		}
		delays = append(delays, delay)
	}
	return delays, nil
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
