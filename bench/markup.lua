-- Turns wiki text into HTML pages with patterns and gsub.
local kit = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "lib/kit.lua")

local entities = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;" }

local function slug(title)
  return (title:lower():gsub("[^%w]+", "-"):gsub("^%-+", ""):gsub("%-+$", ""))
end

local function inline(text, links)
  text = text:gsub("[&<>]", entities)
  text = text:gsub("`([^`]+)`", "<code>%1</code>")
  text = text:gsub("%*%*(.-)%*%*", "<b>%1</b>")
  text = text:gsub("%f[%w_]_(%w+)_", "<i>%1</i>")
  return (text:gsub("(%b[])%((%S-)%)", function(label, target)
    links[#links + 1] = target
    return ('<a href="%s">%s</a>'):format(target, label:sub(2, -2))
  end))
end

local function convert(source)
  local html, links, inList = {}, {}, false
  for line in source:gmatch("[^\n]+") do
    local marks, title = line:match("^(#+)%s*(.-)%s*$")
    local item = line:match("^%s*[-+]%s+(.*)")
    if inList ~= (item ~= nil) then
      inList = not inList
      html[#html + 1] = inList and "<ul>" or "</ul>"
    end
    if marks then
      title = title:gsub("(%l)(%w*)", function(first, rest) return first:upper() .. rest end)
      html[#html + 1] = ('<h%d id="%s">%s</h%d>'):format(#marks, slug(title), title, #marks)
    elseif item then
      html[#html + 1] = "<li>" .. inline(item, links) .. "</li>"
    else
      html[#html + 1] = "<p>" .. inline(line, links) .. "</p>"
    end
  end
  return table.concat(html, "\n"), links
end

local words = kit.vocabulary(800)
local decorations = { "**%s**", "`%s < 1`", "_%s_", "[more](/%s.html)", "%s &", "%s,", "%s." }

local function phrase(n)
  local parts = {}
  for i = 1, n do
    parts[i] = kit.sentence(words, 4) .. " " .. kit.pick(decorations):format(kit.pick(words))
  end
  return table.concat(parts, " ")
end

local function page()
  local lines = {}
  for _ = 1, 12 do
    lines[#lines + 1] = ("#"):rep(kit.random(3)) .. " " .. kit.sentence(words, 4) .. " "
    lines[#lines + 1] = phrase(8)
    for _ = 1, kit.random(4) do lines[#lines + 1] = "  - " .. phrase(1) end
  end
  return table.concat(lines, "\n")
end

local layout = "<html><title>${title}</title><body>${body}<footer>${links}</footer></body></html>"
local pages = {}
for i = 1, 20 do pages[i] = page() end
for round = 1, kit.scaled(600) do
  local body, links = convert(pages[round % #pages + 1])
  local fields = { title = kit.pick(words), body = body, links = table.concat(links, " ") }
  kit.mix((layout:gsub("%${(%w+)}", fields)))
  kit.mix(select(2, body:gsub("<[^>]*>", "")))
end
kit.finish()
