-- Everything here stays on the loopback interface.
local socket, mime, ltn12 = require "socket", require "mime", require "ltn12"
local loopback = "127.0.0.1"

local server = assert(socket.bind(loopback, 0))
local port = select(2, server:getsockname())
local client = assert(socket.connect(loopback, port))
local peer = assert(server:accept())

assert(client:send("first line\r\n" .. ("x"):rep(20000)))
print(#socket.select({ peer }, nil, 10), peer:receive "*l", #peer:receive(20000))
peer:settimeout(0.01)
print(peer:receive(1))
peer:settimeout(10)
print(coroutine.wrap(function() return client:send "partial", client:close() end)())
print(peer:receive "*l")
print(peer:close(), server:close(), pcall(peer.send, server, "x"))

local receiver, sender = assert(socket.udp()), assert(socket.udp())
assert(receiver:setsockname(loopback, 0))
receiver:settimeout(10)
print(sender:sendto("datagram", loopback, select(2, receiver:getsockname())), (receiver:receivefrom()))

-- protect is written with lua_pcallk.
local guarded = coroutine.wrap(socket.protect(function() socket.try(nil, coroutine.yield "yielded") end))
print(guarded(), guarded "failed")

local pieces = {}
ltn12.pump.all(ltn12.source.chain(ltn12.source.string(("text "):rep(1000)), mime.encode "base64"), (ltn12.sink.table(pieces)))
print(#mime.unb64(table.concat(pieces)))
