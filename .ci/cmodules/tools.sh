#!/bin/sh
# Runs busted, LDoc and LuaRocks, which all need C modules, with the given lua.
set -eu
lua=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat >sum.lua <<'END'
--- Sums.
-- @module sum
local sum = {}

--- Adds two numbers together.
-- @int a one number
-- @int b another
function sum.add(a, b) return a + b end

return sum
END
cat >sum_spec.lua <<'END'
describe("sum", function()
  it("adds", function() assert.are.equal(3, require("sum").add(1, 2)) end)
  it("can fail", function() assert.has_error(function() require("sum").add() end) end)
  it("runs in Perigee", function() assert.matches("Perigee", io.popen(arg[-1] .. " -v"):read("a")) end)
end)
END
"$lua" /usr/bin/busted sum_spec.lua | grep '^3 successes / 0 failures'

"$lua" /usr/bin/ldoc -q sum.lua
grep -q 'Adds two numbers together' doc/index.html
echo "ldoc has documented a file"

cat >twice.c <<'END'
#include <lauxlib.h>
static int twice(lua_State *L) { lua_pushinteger(L, 2 * luaL_checkinteger(L, 1)); return 1; }
int luaopen_twice(lua_State *L) { lua_pushcfunction(L, twice); return 1; }
END
cat >twice-1.0-1.rockspec <<'END'
package, version, source = "twice", "1.0-1", { url = "." }
build = { type = "builtin", modules = { twice = "twice.c" } }
END
"$lua" /usr/bin/luarocks --lua-version 5.4 --tree "$work/tree" make --deps-mode none twice-1.0-1.rockspec
LUA_CPATH="$work/tree/lib/lua/5.4/?.so" "$lua" -l twice -e 'assert(twice(21) == 42)'
echo "the rock loads"
