-- Garbage of each kind is reclaimed as the program goes, and live data is not.
local h = dofile("../lang/helper.lua")

local makers = {
  { "tables", function(i) return { i, x = i } end },
  { "strings", function(i) return "item " .. i end },
  { "long strings", function(i) return ("x"):rep(200) .. i end },
  { "closures", function(i) return function() return i end end },
  { "coroutines", function(i) local co = coroutine.wrap(coroutine.yield) co(i) return co end },
  { "chunks", function(i) return i % 10 == 0 and load("return " .. i) end },
  { "errors", function(i) return select(2, pcall(error, { i })) end },
}

for _, mode in ipairs({ "incremental", "generational" }) do
  collectgarbage(mode)
  for _, maker in ipairs(makers) do
    collectgarbage()
    local recent, peak = {}, 0
    for i = 1, 100000 do
      recent[i % 100 + 1] = maker[2](i)
      if i % 500 == 0 then peak = math.max(peak, collectgarbage("count")) end
    end
    h.show(mode .. " " .. maker[1], peak < 4000)
  end

  local finalized, live, sum = 0, {}, 0
  local counting = { __gc = function() finalized = finalized + 1 end }
  for i = 1, 100000 do live[i * 7 % 5000 + 1] = setmetatable({ tostring(i) }, counting) end
  collectgarbage()
  for _, object in ipairs(live) do sum = sum + object[1] end
  h.show("finalized", finalized, sum)
end
