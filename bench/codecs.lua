-- Twiddles bits: SHA-256, CRC-32, Base64 and variable-length integers. Needs Lua 5.3 or later.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local function primes(n)
  local found, candidate = {}, 2
  while #found < n do
    local isPrime = true
    for _, p in ipairs(found) do isPrime = isPrime and candidate % p ~= 0 end
    if isPrime then found[#found + 1] = candidate end
    candidate = candidate + 1
  end
  return found
end

local initial, constants = {}, {}
for i, p in ipairs(primes(64)) do
  initial[i] = math.floor(p ^ (1 / 2) % 1 * 2 ^ 32)
  constants[i] = math.floor(p ^ (1 / 3) % 1 * 2 ^ 32)
end

local function rotate(x, n) return (x >> n | x << 32 - n) & 0xffffffff end

local function compress(state, w)
  for i = 17, 64 do
    local x, y = w[i - 15], w[i - 2]
    local s0, s1 = rotate(x, 7) ~ rotate(x, 18) ~ x >> 3, rotate(y, 17) ~ rotate(y, 19) ~ y >> 10
    w[i] = w[i - 16] + s0 + w[i - 7] + s1 & 0xffffffff
  end
  local a, b, c, d, e, f, g, h = table.unpack(state)
  for i = 1, 64 do
    local t1 = h + (rotate(e, 6) ~ rotate(e, 11) ~ rotate(e, 25)) + (e & f ~ ~e & g) + constants[i] + w[i]
    local t2 = (rotate(a, 2) ~ rotate(a, 13) ~ rotate(a, 22)) + (a & b ~ a & c ~ b & c)
    a, b, c, d, e, f, g, h = t1 + t2 & 0xffffffff, a, b, c, d + t1 & 0xffffffff, e, f, g
  end
  for i, value in ipairs({ a, b, c, d, e, f, g, h }) do state[i] = state[i] + value & 0xffffffff end
end

local function sha256(message)
  local state, block = table.move(initial, 1, 8, 1, {}), ">" .. ("I4"):rep(16)
  message = message .. "\x80" .. ("\0"):rep((55 - #message) % 64) .. string.pack(">I8", #message * 8)
  for pos = 1, #message, 64 do compress(state, { block:unpack(message, pos) }) end
  return ("%08x"):rep(8):format(table.unpack(state))
end

local crcTable = {}
for byte = 0, 255 do
  local crc = byte
  for _ = 1, 8 do crc = crc >> 1 ~ 0xedb88320 & -(crc & 1) end
  crcTable[byte] = crc
end

local function crc32(data)
  local crc = 0xffffffff
  for i = 1, #data do crc = crcTable[(crc ~ data:byte(i)) & 0xff] ~ crc >> 8 end
  return crc ~ 0xffffffff
end

local alphabet = { ("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"):byte(1, -1) }

local function base64(data)
  local out, padding = {}, -#data % 3
  for i = 1, #data, 3 do
    local a, b, c = data:byte(i, i + 2)
    local n = a << 16 | (b or 0) << 8 | (c or 0)
    out[#out + 1] = string.char(alphabet[(n >> 18) + 1], alphabet[(n >> 12 & 63) + 1],
      alphabet[(n >> 6 & 63) + 1], alphabet[(n & 63) + 1])
  end
  return table.concat(out):sub(1, -1 - padding) .. ("="):rep(padding)
end

local state = 0x9e3779b97f4a7c15

local function someVarints(count)
  local out = {}
  for _ = 1, count do
    state = state ~ state << 13
    state = state ~ state >> 7
    state = state ~ state << 17
    local n = state >> (state & 63)
    while n >> 7 ~= 0 do
      out[#out + 1] = string.char(n & 0x7f | 0x80)
      n = n >> 7
    end
    out[#out + 1] = string.char(n)
  end
  return table.concat(out)
end

assert(sha256("abc"):sub(1, 16) == "ba7816bf8f01cfea" and crc32("123456789") == 0xcbf43926)
for _ = 1, kit.scaled(120) do
  local data = someVarints(1000)
  kit.mix(sha256(data))
  kit.mix(crc32(data))
  kit.mix(base64(data))
end
kit.finish()
