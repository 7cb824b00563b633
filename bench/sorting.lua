-- Sorts numbers, strings and records with table.sort, a merge sort and ordered insertion.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local words = kit.vocabulary(3000)

local function mergeSort(list, less)
  if #list < 2 then return list end
  local half, left, right = math.floor(#list / 2), {}, {}
  for i = 1, half do left[i] = list[i] end
  for i = half + 1, #list do right[i - half] = list[i] end
  left, right = mergeSort(left, less), mergeSort(right, less)
  local merged, l, r = {}, 1, 1
  for i = 1, #list do
    if r > #right or l <= #left and not less(right[r], left[l]) then
      merged[i], l = left[l], l + 1
    else
      merged[i], r = right[r], r + 1
    end
  end
  return merged
end

local function insertRanked(board, player)
  local low, high = 1, #board + 1
  while low < high do
    local middle = math.floor((low + high) / 2)
    if board[middle].score >= player.score then low = middle + 1 else high = middle end
  end
  table.insert(board, low, player)
  if #board > 200 then table.remove(board) end
end

local function byTeamThenScore(a, b)
  if a.team ~= b.team then return a.team < b.team end
  if a.score ~= b.score then return a.score > b.score end
  return a.id < b.id
end

for _ = 1, kit.scaled(10) do
  local players, names, scores, board = {}, {}, {}, {}
  for id = 1, 6000 do
    local player = { id = id, name = kit.pick(words), team = words[kit.random(30)], score = kit.random(100000) }
    players[id], names[id], scores[id] = player, player.name, player.score
    insertRanked(board, player)
  end
  table.sort(scores)
  table.sort(names)
  table.sort(players, byTeamThenScore)
  local byLength = mergeSort(players, function(a, b) return #a.name < #b.name end)
  for i = 1, #board do
    kit.mix(scores[i * 30] + players[i * 30].id + byLength[i * 30].id + board[i].id + #names[i * 30])
  end
end
kit.finish()
