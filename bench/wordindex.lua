-- Counts words and pairs, builds an inverted index and a trie, and answers queries.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local words = kit.vocabulary(5000)
local documents = {}
for i = 1, 300 do documents[i] = kit.sentence(words, 120) end

local function indexAll()
  local postings, pairCounts = {}, {}
  for id, text in ipairs(documents) do
    local previous = "^"
    for word in text:gmatch("%a+") do
      local posting = postings[word]
      if not posting then
        posting = {}
        postings[word] = posting
      end
      posting[id] = (posting[id] or 0) + 1
      local pair = previous .. " " .. word
      pairCounts[pair] = (pairCounts[pair] or 0) + 1
      previous = word
    end
  end
  return postings, pairCounts
end

local function buildTrie(postings)
  local root = {}
  for word in pairs(postings) do
    local node = root
    for i = 1, #word do
      local letter = word:sub(i, i)
      node[letter] = node[letter] or {}
      node = node[letter]
    end
    node.word = word
  end
  return root
end

local function completions(node, found)
  for key, child in pairs(node) do
    if key == "word" then found[#found + 1] = child else completions(child, found) end
  end
  return found
end

local function score(postings, trie, query)
  local node = trie
  for i = 1, math.min(#query, 4) do node = node[query:sub(i, i)] or {} end
  local hits, best = {}, 0
  for _, word in ipairs(completions(node, {})) do
    for id, count in pairs(postings[word]) do
      hits[id] = (hits[id] or 0) + count
      best = math.max(best, hits[id])
    end
  end
  return best
end

for _ = 1, kit.scaled(6) do
  local postings, pairCounts = indexAll()
  local trie, repeated = buildTrie(postings), 0
  for _, count in pairs(pairCounts) do
    if count > 1 then repeated = repeated + 1 end
  end
  kit.mix(repeated)
  for _ = 1, 1000 do kit.mix(score(postings, trie, kit.pick(words))) end
end
kit.finish()
