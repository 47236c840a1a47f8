"""A relay on loopback that stands in for a long, narrow or unreliable link."""

import contextlib
import queue
import socket
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass, field

UP, DOWN = 0, 1  # To the server, and from it.
READ_BYTES = 16 << 10
QUEUED_READS = 64  # Like a router's buffer, this holds the sender back.


@dataclass
class Link:
    round_trip: float = 0
    bits_a_second: float = float("inf")
    # For each connection in turn, the direction and the byte at which it is cut.
    cuts: Iterator[tuple[int, int]] = field(default_factory=lambda: iter(()))
    is_down: bool = False  # New connections are then closed at once.
    is_silent: bool = False  # Those that there are then carry nothing more, and are not closed.
    carried: list[int] = field(default_factory=lambda: [0, 0])
    cuts_made: int = 0


def carry(link: Link, ends: tuple[socket.socket, socket.socket], direction: int, allowance: float) -> None:
    source, destination = ends[direction], ends[1 - direction]
    on_its_way: queue.Queue[tuple[float, bytes]] = queue.Queue(QUEUED_READS)

    def deliver() -> None:
        while (entry := on_its_way.get())[1]:
            time.sleep(max(entry[0] - time.monotonic(), 0))
            with contextlib.suppress(OSError):
                destination.sendall(entry[1])
        for end in ends:
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    deliverer = threading.Thread(target=deliver, daemon=True)
    deliverer.start()
    free_at = 0.0
    with contextlib.suppress(OSError):
        while allowance > 0 and (data := source.recv(int(min(READ_BYTES, allowance)))):
            if link.is_silent:
                link.is_silent = False
                time.sleep(3600)
            allowance -= len(data)
            link.carried[direction] += len(data)
            free_at = max(free_at, time.monotonic()) + 8 * len(data) / link.bits_a_second
            on_its_way.put((free_at + link.round_trip / 2, data))
    link.cuts_made += allowance == 0
    on_its_way.put((0, b""))
    deliverer.join()


def join(client: socket.socket, address: str, link: Link, cut: tuple[int, int]) -> None:
    """`address` is that of a server's Unix socket."""
    with client, socket.socket(socket.AF_UNIX) as server, contextlib.suppress(OSError):
        server.connect(address.removeprefix("unix:"))
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        up, down = (cut[1] if cut[0] == direction else float("inf") for direction in (UP, DOWN))
        other_way = threading.Thread(target=carry, args=(link, (client, server), DOWN, down), daemon=True)
        other_way.start()
        carry(link, (client, server), UP, up)
        other_way.join()


def accept_all(listener: socket.socket, address: str, link: Link) -> None:
    with contextlib.suppress(OSError):
        while True:
            client = listener.accept()[0]
            if link.is_down:
                client.close()
            else:
                threading.Thread(target=join, args=(client, address, link, next(link.cuts, (-1, 0))),
                                 daemon=True).start()


@contextlib.contextmanager
def relay(address: str, link: Link) -> Iterator[str]:
    """Yields an address that leads over `link` to the server at `address`."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=accept_all, args=(listener, address, link), daemon=True).start()
        try:
            yield f"127.0.0.1:{listener.getsockname()[1]}"
        finally:
            listener.shutdown(socket.SHUT_RDWR)
