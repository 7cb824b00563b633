GO      ?= go
PREFIX  ?= /usr/local
BINDIR  ?= $(PREFIX)/bin

# The interpreter that bench, conformance and difftest examine.
LUA     ?= bin/lua
# The interpreter that difftest compares it with.
REF_LUA ?= lua5.4

STATICCHECK_VERSION := v0.8.2
STATICCHECK ?= $(GO) run honnef.co/go/tools/cmd/staticcheck@$(STATICCHECK_VERSION)

# Nothing needs building when LUA names some other interpreter.
built := $(if $(filter bin/lua,$(LUA)),build)

export CGO_ENABLED := 0

.PHONY: build install uninstall test stress lint cross bench conformance difftest tiers clean

build:
	$(GO) build -trimpath -o bin/ ./cmd/lua ./cmd/luac

install: build
	install -d "$(DESTDIR)$(BINDIR)"
	install -m 755 bin/lua bin/luac "$(DESTDIR)$(BINDIR)"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/lua" "$(DESTDIR)$(BINDIR)/luac"

test:
	$(GO) test ./...

stress:
	$(GO) test -tags jitstress ./internal/langtest -modes on
	$(GO) test -tags jitstress ./internal/vm -run Mutants
	$(GO) test -tags jitstress,gcstress ./internal/langtest
	$(GO) test -tags jitstress,gccheck ./internal/langtest

lint:
	@unformatted=$$(gofmt -l .) && [ -z "$$unformatted" ] || { echo "gofmt would change: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(STATICCHECK) ./...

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
	rm -rf bin
