package lua_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"strconv"
	"sync"
	"testing/fstest"
	"time"

	"github.com/perigee-lua/perigee/lua"
)

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func Example() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	must(L.DoString(`function greet(name) return "hello, " .. name end`))
	L.GetGlobal("greet")
	L.PushString("Go")
	must(L.PCall(1, 1, 0))
	fmt.Println(L.ToString(-1))
	// Output: hello, Go true
}

func ExampleBind() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	L.Register("atoi", lua.Bind(strconv.Atoi))
	err = L.DoString(`
		print(atoi("41") + 1)
		print(pcall(atoi, {}))
		atoi("forty")`)
	fmt.Println(errors.Is(err, strconv.ErrSyntax))
	// Output:
	// 42
	// false	bad argument #1 to 'atoi' (string expected, got table)
	// true
}

func ExampleState_To() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	var config struct {
		Servers []struct {
			Host string
			Port uint16
		}
	}
	must(L.DoString(`return {servers = {{host = "a", port = 80}, {host = "b", port = "http"}}}`))
	fmt.Println(L.To(-1, &config))
	// Output: servers[2].port: number expected, got string
}

func ExampleState_Push() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	type user struct {
		Name  string   `lua:"name"`
		Roles []string `lua:"roles"`
	}
	must(L.Push(user{"ada", []string{"admin", "author"}}))
	L.SetGlobal("user")
	must(L.DoString(`print(user.name, table.concat(user.roles, "+"))`))
	// Output: ada	admin+author
}

func ExampleState_PushClosure() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	L.PushInteger(0)
	L.PushClosure(func(L *lua.State) int {
		L.PushInteger(L.CheckInteger(lua.UpvalueIndex(1)) + L.OptInteger(1, 1))
		L.Copy(-1, lua.UpvalueIndex(1))
		return 1
	}, 1)
	L.SetGlobal("count")
	must(L.DoString(`print(count(), count(10), count())`))
	// Output: 1	11	12
}

func ExampleState_NewUserdata() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	type account struct{ balance int64 }
	L.NewMetatable("account")
	L.NewLibrary(map[string]lua.Function{
		"deposit": func(L *lua.State) int {
			L.CheckUserdata(1, "account").(*account).balance += L.CheckInteger(2)
			return 0
		},
	})
	L.SetField(-2, "__index")
	L.Pop(1)

	savings := new(account)
	L.NewUserdata(savings, 0)
	L.SetNamedMetatable("account")
	L.SetGlobal("savings")
	must(L.DoString(`savings:deposit(30) savings:deposit(12)`))
	fmt.Println(savings.balance)
	// Output: 42
}

func ExampleState_Preload() {
	L, err := lua.New(lua.WithSandbox())
	must(err)
	defer L.Close()

	L.Preload("text", func(L *lua.State) int {
		L.NewLibrary(map[string]lua.Function{"quote": lua.Bind(strconv.Quote)})
		return 1
	})
	must(L.DoString(`print(require("text").quote("é\n"))`))
	// Output: "é\n"
}

func ExampleState_Ref() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	var listeners []lua.Ref
	L.Register("listen", lua.Bind(func(f lua.Ref) { listeners = append(listeners, f) }))
	must(L.DoString(`listen(function(event) print("got " .. event) end)`))
	for _, f := range listeners {
		L.PushRef(f)
		L.PushString("click")
		must(L.PCall(1, 0, 0))
		L.Unref(f)
	}
	// Output: got click
}

func ExampleError() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	must(L.Load(`local function fetch() error({status = 404}) end; fetch()`, "@client.lua", "t"))
	if failure, ok := errors.AsType[*lua.Error](L.PCall(0, 0, 0)); ok {
		fmt.Println(failure.Value)
		fmt.Println(failure.Traceback)
	}
	// Output:
	// map[status:404]
	// stack traceback:
	// 	[C]: in function 'error'
	// 	client.lua:1: in local 'fetch'
	// 	client.lua:1: in main chunk
}

func ExampleState_Resume() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	// sleep hands its argument to whoever resumes the coroutine.
	L.Register("sleep", func(L *lua.State) int { return L.Yield(1) })
	task := L.NewThread()
	must(task.LoadString(`sleep(10) sleep(20) return "done"`))
	for yielded := true; yielded; {
		var n int
		n, yielded, err = task.Resume(0)
		must(err)
		fmt.Println(task.Display(-1), yielded)
		task.Pop(n)
	}
	// Output:
	// 10 true
	// 20 true
	// done false
}

func ExampleState_PCallK() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	// default(value, f) returns f(), or value if that fails. f may yield.
	L.Register("default", func(L *lua.State) int {
		L.SetTop(2)
		return L.PCallK(0, 1, 0, func(*lua.State, error) int { return 1 })
	})
	must(L.DoString(`
		local co = coroutine.wrap(default)
		print(co("fallback", function() error(coroutine.yield("paused")) end))
		print(co("oops"))`))
	// Output:
	// paused
	// fallback
}

func ExampleState_SetHook() {
	L, err := lua.New()
	must(err)
	defer L.Close()

	L.SetHook(func(L *lua.State, _ lua.Event, line int) {
		if name, ok := L.GetLocal(0, 1); ok && name == "x" {
			fmt.Println("line", line, "x =", L.Display(-1))
		}
	}, lua.EventLine, 0)
	must(L.DoString("local x = 1\nx = x * 5\nreturn x"))
	// Output:
	// line 2 x = 1
	// line 3 x = 5
}

func ExampleCompile() {
	square, err := lua.Compile(`local n = ... return n * n`, "=square")
	must(err)

	var results [3]int64
	var workers sync.WaitGroup
	for i := range results {
		workers.Go(func() {
			L, err := lua.New()
			must(err)
			defer L.Close()
			must(L.LoadChunk(square))
			L.PushInteger(int64(i + 1))
			must(L.PCall(1, 1, 0))
			results[i], _ = L.ToInteger(-1)
		})
	}
	workers.Wait()
	fmt.Println(results)
	// Output: [1 4 9]
}

func ExampleWithFS() {
	L, err := lua.New(lua.WithSandbox(), lua.WithFS(fstest.MapFS{
		"main.lua":       {Data: []byte(`print(require("lib.answer"))`)},
		"lib/answer.lua": {Data: []byte(`return 42`)},
	}))
	must(err)
	defer L.Close()

	must(L.DoFile("main.lua"))
	fmt.Println(errors.Is(L.DoFile("other.lua"), fs.ErrNotExist))
	// Output:
	// 42	lib/answer.lua
	// true
}

func ExampleWithContext() {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	L, err := lua.New(lua.WithContext(ctx))
	must(err)
	defer L.Close()

	err = L.DoString(`while true do pcall(function() while true do end end) end`)
	fmt.Println(errors.Is(err, context.DeadlineExceeded))
	// Output: true
}

func ExampleWithMaxMemory() {
	L, err := lua.New(lua.WithMaxMemory(1 << 20))
	must(err)
	defer L.Close()

	err = L.DoString(`local list while true do list = {list} end`)
	fmt.Println(err, errors.Is(err, lua.ErrMemory))
	// Output: not enough memory true
}
