"""Runs a command beside a name server on loopback, which drops its first question and then knows every name as
127.0.0.1. Usage: slow_resolver.py COMMAND..."""

import socket
import struct
import subprocess
import sys
import threading


def serve(port: socket.socket) -> None:
    port.recv(512)
    while True:
        query, asker = port.recvfrom(512)
        question = query[12:query.index(b"\0", 12) + 5]
        wants_ipv4 = question[-4:-2] == b"\0\1"
        answer = struct.pack("!HHHIH4B", 0xC00C, 1, 1, 60, 4, 127, 0, 0, 1) if wants_ipv4 else b""
        port.sendto(query[:2] + struct.pack("!5H", 0x8180, 1, wants_ipv4, 0, 0) + question + answer, asker)


with socket.socket(type=socket.SOCK_DGRAM) as listener:
    listener.bind(("127.0.0.1", 53))
    threading.Thread(target=serve, args=[listener], daemon=True).start()
    sys.exit(subprocess.call(sys.argv[1:]))
