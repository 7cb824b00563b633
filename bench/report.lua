-- Lays out invoices as text tables and CSV with format, concat and "..".
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local words = kit.vocabulary(400)

local function money(cents)
  local whole, grouped = tostring(math.floor(cents / 100)), ""
  while #whole > 3 do
    grouped = "," .. whole:sub(-3) .. grouped
    whole = whole:sub(1, -4)
  end
  return ("$%s%s.%02d"):format(whole, grouped, cents % 100)
end

local function centre(text, width)
  local left = math.floor((width - #text) / 2)
  return (" "):rep(left) .. text .. (" "):rep(width - #text - left)
end

local function asText(number, rows)
  local rule = "+" .. ("-"):rep(70) .. "+"
  local lines, total = { rule, "|" .. centre(("invoice %06d"):format(number):upper(), 70) .. "|", rule }, 0
  for i, row in ipairs(rows) do
    local amount = row.count * row.cents
    total = total + amount
    lines[#lines + 1] = string.format("| %2d %-24.24s %5d x %9.2f %14s %04x |",
      i, row.name, row.count, row.cents / 100, money(amount), row.code)
  end
  lines[#lines + 1] = rule .. "\n" .. "total: " .. money(total) .. " in " .. #rows .. " rows"
  return table.concat(lines, "\n")
end

local function asCSV(rows)
  local text = "name,count,cents,weight\n"
  for _, row in ipairs(rows) do
    text = text .. table.concat({ ("%q"):format(row.name), row.count, row.cents, row.weight }, ",") .. "\n"
  end
  return text
end

for number = 1, kit.scaled(4000) do
  local rows = {}
  for i = 1, 5 + kit.random(20) do
    rows[i] = {
      name = kit.pick(words) .. " " .. kit.pick(words), count = kit.random(500),
      cents = kit.random(99999), code = kit.random(65535), weight = kit.random(999) / 8 + 0.01,
    }
  end
  kit.mix(asText(number, rows))
  kit.mix(asCSV(rows))
end
kit.finish()
