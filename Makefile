GO      ?= go
PREFIX  ?= /usr/local
BINDIR  ?= $(PREFIX)/bin
DATADIR ?= $(PREFIX)/share

# The interpreter that bench, conformance and difftest examine.
LUA     ?= bin/lua
# The interpreter that difftest compares it with.
REF_LUA ?= lua5.4

STATICCHECK_VERSION := v0.8.2
STATICCHECK ?= $(GO) run honnef.co/go/tools/cmd/staticcheck@$(STATICCHECK_VERSION)

# Nothing needs building when LUA names some other interpreter.
built := $(if $(filter bin/lua,$(LUA)),build)

# lua loads C modules if it is built with cgo, which takes a C compiler. CGO=0
# builds a static lua without them. Everything else is built without cgo.
CGO ?= $(if $(filter Linux Darwin,$(shell uname -s)),$(if $(shell command -v $(firstword $(shell $(GO) env CC))),1,0),0)
export CGO_ENABLED := 0

.PHONY: build install uninstall dist test test-c stress race lint cross bench conformance difftest tiers clean

build:
	CGO_ENABLED=$(CGO) $(GO) build -trimpath -o bin/ ./cmd/lua
	$(GO) build -trimpath -o bin/ ./cmd/luac

# The man pages and shell completions, and the program that writes them.
shared := $(foreach c,lua luac,man/man1/$c.1 bash-completion/completions/$c zsh/site-functions/_$c fish/vendor_completions.d/$c.fish)
SHIP := GOOS= GOARCH= $(GO) run -trimpath ./internal/ship

install: build
	install -d "$(DESTDIR)$(BINDIR)"
	install -m 755 bin/lua bin/luac "$(DESTDIR)$(BINDIR)"
	$(SHIP) share bin/share
	for file in $(shared); do \
		install -d "$(DESTDIR)$(DATADIR)/$${file%/*}" && \
		install -m 644 bin/share/$$file "$(DESTDIR)$(DATADIR)/$$file" || exit 1; \
	done

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/lua" "$(DESTDIR)$(BINDIR)/luac"
	for file in $(shared); do rm -f "$(DESTDIR)$(DATADIR)/$$file"; done

DISTDIR        ?= dist
DIST_PLATFORMS ?= $(foreach os,linux darwin windows,$(os)/amd64 $(os)/arm64)

dist:
	$(SHIP) dist "$(DISTDIR)" $(DIST_PLATFORMS)

test:
	$(GO) test ./...

# The C API, which also takes a C compiler and the reference's headers.
test-c:
	CGO_ENABLED=1 $(GO) test -trimpath -count=1 ./internal/capi -args -must-run

# The pointer checks that -race adds.
CHECKPTR := -gcflags=./...=-d=checkptr

stress:
	$(GO) test -tags jitstress $(CHECKPTR) ./internal/langtest -modes on
	$(GO) test -tags jitstress ./internal/vm -run Mutants
	$(GO) test -tags jitstress,gcstress ./internal/langtest
	$(GO) test -tags jitstress,gccheck ./internal/langtest

# The Go package, as a host tests with it.
race:
	CGO_ENABLED=1 $(GO) test -race -short ./lua

lint:
	@unformatted=$$(gofmt -l .) && [ -z "$$unformatted" ] || { echo "gofmt would change: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(STATICCHECK) ./...
	cd bench/embedding && GOOS=linux $(GO) vet .

PLATFORMS ?= darwin/amd64 darwin/arm64 windows/amd64 windows/arm64 freebsd/amd64

cross:
	@for platform in $(PLATFORMS); do \
		echo "build and vet $$platform"; \
		export GOOS=$${platform%/*} GOARCH=$${platform#*/}; \
		$(GO) build ./... && $(GO) vet ./... || exit 1; \
	done

bench: $(built)
	$(GO) run ./bench/cmd/compare -lua "$(LUA)" $(if $(AWFY),-awfy "$(AWFY)") $(if $(EXTRA),-extra "$(EXTRA)") $(BENCHFLAGS)

conformance: $(built)
	sh scripts/conformance.sh "$(LUA)" "$(LUA_TESTS)"

difftest: $(built)
	$(GO) run ./internal/difftest/cmd/difftest -a "$(LUA)" -b "$(REF_LUA)" $(DIFFFLAGS)

# Each way of running native code, against the interpreter.
tiers: build
	$(GO) build -tags jitstress -o bin/lua-jitstress ./cmd/lua
	@for command in bin/lua-jitstress "bin/lua --jit=eager" bin/lua; do \
		echo "$$command"; \
		$(GO) run ./internal/difftest/cmd/difftest -a "$$command" -b "bin/lua --jit=off" \
			-kinds 'native|overflow|hot|program' $(DIFFFLAGS) || exit 1; \
	done

clean:
	rm -rf bin dist
