local c <const> = 20
local d = 16 + c
local name <const>, flag <const> = "kept", true

local t = {}
t.a = flag
t.b = true
t[c] = 65536, 65537, -65535, -65536, 3.0, 65537.0
t.this_name_is_longer_than_forty_bytes_in_all = "\a\b\f\n\r\t\v\"\\\0\200"

-- An inner function that places a constant elsewhere makes the outer one repeat it.
t.x = "shared"
function t.inner() return "shared", c, name end
t.y = "shared"

-- A whole float shares its cache entry with the next float up.
t.p = 1.0
t.q = 1.0000000000000002
t.r = 1.0
t.s = 1
t.u = 0.0
t.v = 0x1p-52
t.w = 0.0
t.z = t * 2^53 * 9007199254740994 * 2^53
