-- __gc: order, resurrection, errors, and the end of the program.
local h = dofile("helper.lua")

local function apart(f) coroutine.wrap(f)() collectgarbage() end

for _, mode in ipairs({ "incremental", "generational" }) do
  collectgarbage(mode)
  print(mode)
  local log = {}
  local logging = { __gc = function(self) log[#log + 1] = self.name end }
  local function check(label)
    h.show(label, table.unpack(log))
    log = {}
  end

  apart(function()
    local all = { { name = "a" }, { name = "b" }, { name = "c" } }
    for _, i in ipairs({ 2, 1, 3, 2 }) do setmetatable(all[i], logging) end
  end)
  check("reverse order of marking")
  collectgarbage()
  check("only once")

  apart(function()
    local late, replaced, removed = {}, { __gc = true }, { __gc = logging.__gc }
    local all = { setmetatable({ name = "late" }, late), setmetatable({ name = "replaced" }, replaced), setmetatable({ name = "removed" }, removed) }
    late.__gc, replaced.__gc, removed.__gc = logging.__gc, logging.__gc, nil
    return #all
  end)
  check("field changed afterwards")

  local saved
  apart(function() setmetatable({ child = { name = "child" } }, { __gc = function(self) saved = self end }) end)
  collectgarbage()
  h.show("resurrected", saved.child)

  local lives = 0
  apart(function()
    setmetatable({}, { __gc = function(self)
      lives = lives + 1
      if lives < 3 then setmetatable(self, getmetatable(self)) end
    end })
  end)
  for _ = 1, 4 do collectgarbage() end
  h.show("marked again", lives)

  apart(function()
    local all = { setmetatable({ name = "survivor" }, logging), 1, 2 }
    all[2] = setmetatable({}, { __gc = function() error("becomes a warning") end })
    all[3] = setmetatable({}, { __gc = coroutine.yield })
  end)
  check("errors do not spread")

  apart(function()
    setmetatable({}, { __gc = function()
      local info = debug.getinfo(1, "n")
      h.show("inside", info.namewhat, info.name, coroutine.isyieldable(), (collectgarbage()))
    end })
  end)

  apart(function()
    local co = coroutine.wrap(function()
      local _ <close> = h.closer("never")
      local held = setmetatable({ name = "held" }, logging)
      coroutine.yield()
      return held
    end)
    co()
  end)
  check("abandoned coroutine")
end

AtExit = {}
for i = 1, 3 do AtExit[i] = setmetatable({}, { __gc = function() print("at exit", i) end }) end
