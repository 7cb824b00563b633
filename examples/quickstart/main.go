// Quickstart runs a script in a sandbox, with a time limit and a memory cap.
package main

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/perigee-lua/perigee/lua"
)

const script = `
local ports = {}
for i = 1, 3 do ports[i] = 8000 + i end
return {name = shout("perigee"), ports = ports}`

func main() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	L, err := lua.New(lua.WithSandbox(), lua.WithContext(ctx), lua.WithMaxMemory(8<<20))
	if err != nil {
		log.Fatal(err)
	}
	defer L.Close()

	L.Register("shout", lua.Bind(strings.ToUpper))
	if err := L.DoString(script); err != nil {
		log.Fatal(err)
	}
	var config struct {
		Name  string
		Ports []int
	}
	if err := L.To(-1, &config); err != nil {
		log.Fatal(err)
	}
	fmt.Println(config.Name, config.Ports) // PERIGEE [8001 8002 8003]
}
