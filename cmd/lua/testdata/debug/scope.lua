local shared, plain = 1, 2
local function bump() shared = shared + 1 end
local function sandboxed(a, ...)
  local _ENV = {print = print, secret = "inside"}
  local a = a .. "!"
  print(a, secret, plain, ...)
end
secret = "outside"
sandboxed("x", 10, 20)
print(shared, plain, secret, io.read())
