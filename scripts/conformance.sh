#!/bin/sh
# Runs the official Lua 5.4.8 test suite in its full mode on a temporary copy.
# Its C libraries are built there if the interpreter can load them, and a compiler
# and Lua's headers (LUA_INCDIR) are at hand; otherwise the two passages that use
# them are switched off. Those that need the internal T library skip themselves.
set -eu

fail() {
	echo "conformance: $*" >&2
	exit 1
}

[ $# -eq 2 ] && [ -f "$2/all.lua" ] ||
	fail "set LUA_TESTS to the testes folder of Lua 5.4.8: make conformance LUA_TESTS=dir"
lua=$(command -v "$1") || fail "cannot find $1"
lua=$(cd "$(dirname "$lua")" && pwd)/$(basename "$lua")

headers=
for dir in "${LUA_INCDIR:-}" "$2/.." /usr/include/lua5.4 /usr/local/include /opt/homebrew/include/lua5.4; do
	if [ -z "$headers" ] && grep -qs 'LUA_VERSION_NUM.*504' "$dir/lua.h"; then
		headers=$(cd "$dir" && pwd)
	fi
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM
cp -R "$2/." "$work"
cd "$work"
chmod -R u+w .
mkdir -p libs/P1

# edit FILE SCRIPT applies a sed script that keeps line numbers as they are.
edit() {
	sed "$2" "$1" >"$1.new"
	! cmp -s "$1" "$1.new" || fail "$1 is not the one from Lua 5.4.8"
	mv "$1.new" "$1"
}

can_use_libraries() {
	[ -n "$headers" ] && command -v "${CC:-cc}" >/dev/null &&
		"$lua" -E -e 'os.exit(select(3, package.loadlib("./none", "*")) ~= "absent")'
}

if can_use_libraries; then
	[ "$(uname -s)" = Darwin ] && linking="-bundle -undefined dynamic_lookup" || linking=-shared
	for pair in lib1:lib1 lib11:lib11 lib2:lib2 lib21:lib21 lib22:lib2-v2; do
		"${CC:-cc}" -fPIC $linking -I"$headers" -o "libs/${pair#*:}.so" "libs/${pair%:*}.c"
	done
	modules="with its C modules"
else
	edit main.lua '/^RUN.*-l lib2-v2/,/^checkout/s/^/-- /'
	edit attrib.lua 's/^if not st then$/if true then Message("\\n >>> C modules left out <<<\\n") elseif false then/'
	modules="without its C modules"
fi

unset LUA_INIT LUA_INIT_5_4 LUA_PATH LUA_PATH_5_4 LUA_CPATH LUA_CPATH_5_4

# files.lua expects a standard input on which seeking fails, hence the pipe.
{
	status=0
	true | "$lua" -W all.lua 2>&1 || status=$?
	echo "$status" >status
} | tee log

[ "$(cat status)" -eq 0 ] || fail "the suite ended with status $(cat status)"
grep -q '^final OK' log || fail "the suite did not reach 'final OK'"
! grep -q 'cannot load dynamic library' log || fail "the suite could not load its C libraries"
echo "conformance: passed, $modules"
