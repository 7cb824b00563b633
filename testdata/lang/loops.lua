-- Numeric and generic for, while, repeat and break.
local h = dofile("helper.lua")

local function count(first, last, step)
  local seen = {}
  for i = first, last, step do
    seen[#seen + 1] = i
    if #seen == 4 then break end
  end
  return table.unpack(seen)
end
local max, min, huge = math.maxinteger, math.mininteger, math.huge
for _, c in ipairs({
  { 1, 3, 1 }, { 3, 1, 1 }, { 3, 1, -1 }, { 1, 1, -1 }, { 1, 10, 4 }, { 1, 2.9, 1 }, { -1, -2.9, -1 }, { 1.0, 3, 1 }, { 1, 2, 0.5 },
  { max - 1, max, 1 }, { min + 1, min, -1 }, { min, max, max }, { max, min, min }, { max - 1, huge, 1 }, { min + 1, -huge, -1 },
  { 1, -huge, 1 }, { 1, huge, -1 }, { max, 2.0 ^ 63, 1 }, { 0.1, 0.35, 0.1 }, { huge, huge, 1 }, { 1, 2, 0 }, { 1.0, 2, 0.0 },
  { "1", 2, 1 }, { 1, "2", 1 }, { 1, 2, "1" }, { {}, 2, 1 }, { 1, false, 1 }, { 1, 2, print },
}) do
  h.try("for " .. h.list(table.unpack(c)), count, table.unpack(c))
end

h.runLines [[
  for i = 1, 0 / 0 do return "entered" end; return "skipped"
  local s = ""; for i = 1, 3 do s = s .. i; i = "changed" end; return s
  local n, s = 3, ""; for i = 1, n do n = 10; s = s .. i end; return s
  local n = 0; while true do n = n + 1; if n > 3 then break end end; return n
  local n = 0; repeat local done = n > 2; n = n + 1 until done; return n
  local s = ""; for i = 1, 3 do for j = 1, 3 do if j > i then break end; s = s .. j end end; return s
  local s = ""; for i, sq in function(n, i) if i < n then return i + 1, i * i end end, 3, 0 do s = s .. sq end; return s
  for a, b, c, d in function() return 1, 2 end do return a, b, c, d end
  for a in function() return false end do return a end
  for a, b in setmetatable({}, { __call = function(_, s, c) return s, c end }), "state", "control" do return a, b end
  local s = ""; for i, v in ipairs({ 1, 2, nil, 4 }) do s = s .. v end; return s
  local t, s = { 1 }, ""; for i, v in ipairs(t) do if i < 4 then t[i + 1] = v * 2 end; s = s .. v end; return s
  local s = ""; for k, v in next, { "a", "b", "c" }, 1 do s = s .. v; k = nil end; return s
  local ipairs = function() return next, { "other" } end; for _, v in ipairs({ 1 }) do return v end
  for _ in nil do end
  for _ in {} do end
  for _ in next, 1 do end
  for _ in pairs(nil) do end
  for _ in ipairs(1) do end
  break
]]
