-- A tail call that overflows the stack is reported at the tail call.
local wide
local function narrow(n)
  return wide(n)
end
function wide(n)
  local a, b, c, d, e, f, g, h, i, j, k, l, m, o, p, q, r, s, t, u, v, w, x, y, z
  return 1 + narrow(n + 1)
end
for _ = 1, 2 do print(select(2, pcall(wide, 0))) end
