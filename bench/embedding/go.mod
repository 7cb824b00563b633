module github.com/perigee-lua/perigee/bench/embedding

go 1.26.0

require (
	github.com/perigee-lua/perigee v0.0.0
	github.com/yuin/gopher-lua v1.1.2
)

require golang.org/x/sys v0.50.0 // indirect

replace github.com/perigee-lua/perigee => ../..
