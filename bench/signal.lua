-- Does floating-point work on arrays: a Fourier transform, a filter and a least-squares fit.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local N = 1024

local function fft(re, im)
  local j = 1
  for i = 1, N - 1 do
    if i < j then re[i], re[j], im[i], im[j] = re[j], re[i], im[j], im[i] end
    local bit = math.floor(N / 2)
    while bit < j do j, bit = j - bit, math.floor(bit / 2) end
    j = j + bit
  end
  local half = 1
  while half < N do
    for k = 1, half do
      local angle = -math.pi * (k - 1) / half
      local c, s = math.cos(angle), math.sin(angle)
      for a = k, N, 2 * half do
        local b = a + half
        local x, y = re[b] * c - im[b] * s, re[b] * s + im[b] * c
        re[b], im[b] = re[a] - x, im[a] - y
        re[a], im[a] = re[a] + x, im[a] + y
      end
    end
    half = 2 * half
  end
end

local function smooth(samples, kernel)
  local out = {}
  for i = 1, #samples do
    local sum = 0.0
    for k = 1, math.min(#kernel, i) do sum = sum + kernel[k] * samples[i - k + 1] end
    out[i] = sum
  end
  return out
end

-- solve reduces an augmented matrix in place and returns the solution.
local function solve(m)
  local n, solution = #m, {}
  for column = 1, n do
    local pivot = column
    for row = column + 1, n do
      if math.abs(m[row][column]) > math.abs(m[pivot][column]) then pivot = row end
    end
    m[column], m[pivot] = m[pivot], m[column]
    for row = 1, n do
      local factor = row ~= column and m[row][column] / m[column][column] or 0.0
      for k = column, n + 1 do m[row][k] = m[row][k] - factor * m[column][k] end
    end
  end
  for row = 1, n do solution[row] = m[row][n + 1] / m[row][row] end
  return solution
end

-- predictor fits the weights that best give each sample from those before it.
local function predictor(samples, order)
  local correlation, m = {}, {}
  for lag = 0, order do
    local sum = 0.0
    for i = lag + 1, #samples do sum = sum + samples[i] * samples[i - lag] end
    correlation[lag] = sum
  end
  for row = 1, order do
    m[row] = {}
    for column = 1, order do m[row][column] = correlation[math.abs(row - column)] end
    m[row][order + 1] = correlation[row]
  end
  return solve(m)
end

local kernel = {}
for k = 1, 12 do kernel[k] = math.exp(-k / 3) end

for frame = 1, kit.scaled(200) do
  local samples, im = {}, {}
  for i = 1, N do
    samples[i], im[i] = math.sin(i * (frame % 50 + 1) * 0.02) + kit.random(1000) / 2000, 0.0
  end
  kit.mix(predictor(samples, 20)[1] * 1000)
  local re, decibels = smooth(samples, kernel), 0.0
  fft(re, im)
  for i = 1, N / 2 do decibels = decibels + 10 * math.log(re[i] ^ 2 + im[i] ^ 2 + 1) end
  kit.mix(decibels)
end
kit.finish()
