"""Asks a built tree what it offers. Each fact is one line, and a later tree must give every line of a release."""

import contextlib
import http.client
import json
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from batches import layouts_of
from product import ENVIRONMENT, PATIENCE, Schema, descriptor_pb2, running_server
from recording import Recording
from replay import Player

Facts = dict[str, set[str]]  # By kind.

ROUTES = ("GET /", "GET /page.css", "GET /page.js", "GET /healthz", "GET /readyz", "GET /metrics", "GET /api/status",
          "GET /api/sessions/ID/picture", "DELETE /api/sessions/ID")
COMMANDS = ("telegl-server", "telegl", "telegl run", "telegl status")
# Their defaults and choices depend on the machine.
MACHINE_FLAGS = ("--threads", "--vector-target")
ADMIN_TOKEN = "a-token-for-the-admin-port-0123456789"


def output_of(*command: Any) -> str:
    return subprocess.check_output(command, env=ENVIRONMENT, text=True, timeout=PATIENCE)


def opcodes(build: Path) -> Iterator[str]:
    for opcode, layout in layouts_of(build).items():
        yield f"{opcode:03} {layout.name}({', '.join(' '.join(argument) for argument in layout.arguments)})"


def messages(schema: Schema) -> Iterator[str]:
    for service in schema.file.service:
        for method in service.method:
            yield (f"{schema.file.package}.{service.name}.{method.name}({'stream ' * method.client_streaming}"
                   f"{method.input_type}) returns ({'stream ' * method.server_streaming}{method.output_type})")
    for message in schema.file.message_type:
        for field in message.field:
            kind = field.type_name or descriptor_pb2.FieldDescriptorProto.Type.Name(field.type)[5:].lower()
            repeated = "repeated " * (field.label == field.LABEL_REPEATED)
            choice = f" in {message.oneof_decl[field.oneof_index].name}" if field.HasField("oneof_index") else ""
            yield f"{message.name}.{field.name} = {field.number}: {repeated}{kind}{choice}"
        for enum in message.enum_type:
            yield from (f"{message.name}.{enum.name}.{value.name} = {value.number}" for value in enum.value)


def flags(build: Path) -> Iterator[str]:
    for command in COMMANDS:
        program, *subcommand = command.split()
        usage = output_of(build / "bin" / program, *subcommand, "--help")
        for names, rest in re.findall(r"^  (-\S+)(.*?)(?:  .*)?$", usage, re.MULTILINE):
            for flag in names.split(","):
                yield f"{command} {flag}{' VALUE' * bool(re.match(' [A-Z]', rest))}"
                yield from (f"{command} {flag} has the variable {name}" for name in re.findall(r"Env:(\w+)", rest))
                if flag not in MACHINE_FLAGS:
                    yield from (f"{command} {flag} takes {choice}"
                                for choices in re.findall(r"{(.*)}", rest) for choice in choices.split(","))
                    yield from (f"{command} {flag} is {default} by default"
                                for default in re.findall(r"=(.*?)(?: \.\.\.| \(Env|$)", rest))


def variables(build: Path) -> Iterator[str]:
    """Those of the client's side, which has no help to list them: each name that is a whole string in its files."""
    for path in [build / "bin/telegl", *(build / "libexec").iterdir(), *(build / "lib").glob("*.so.0")]:
        if path.is_file():
            yield from (name.decode() for name in re.findall(rb"(TELEGL_[A-Z_]+)\0", path.read_bytes()))


def fortran(build: Path) -> Iterator[str]:
    symbols = output_of("nm", "--dynamic", "--defined-only", "--just-symbols", build / "lib/libfgl.so.0")
    yield from (f"symbol {symbol}" for symbol in symbols.split() if not symbol.startswith("_"))
    module = re.sub(r" &\s+", " ", (build / "include/GL/fgl.f90").read_text())
    yield from (f"module {name} = {value}" for name, value in re.findall(r"parameter :: (\w+) = (\S+)", module))
    for name, body in re.findall(r"(?:function|subroutine) (\w+)\(.*?import(.*?)\n    end ", module, re.DOTALL):
        # A program may pass an argument by its name, so that counts too.
        dummies = re.findall(r"^ +(?:\w+\((?:c_|kind=c_)?([\w=]+)\)|(external)).*:: (\S+)", body, re.MULTILINE)
        yield f"module {name}: {', '.join(f'{kind or external} {dummy}' for kind, external, dummy in dummies)}"
    include = (build / "include/GL/fgl.h").read_text()
    yield from (f"fgl.h {name} = {value}" for name, value in re.findall(r"PARAMETER\((\w+)=(\S+)\)", include))
    yield from (f"fgl.h {kind} {name}" for kind, name in re.findall(r"(\S+) (\w+)\n +EXTERNAL", include))


def _members(value: Any, path: str) -> Iterator[str]:
    if isinstance(value, dict):
        for name, member in value.items():
            yield from _members(member, f"{path}.{name}")
    elif isinstance(value, list):
        for element in value:
            yield from _members(element, f"{path}[]")
    else:
        yield f"{path}: {'boolean' if isinstance(value, bool) else 'string' if isinstance(value, str) else 'number'}"


def _metrics(text: str) -> Iterator[str]:
    yield from (f"{name} is a {kind}" for name, kind in re.findall(r"^# TYPE (\S+) (\S+)", text, re.MULTILINE))
    for name, labels in re.findall(r"^(\w+){(.*)}", text, re.MULTILINE):
        yield f"{name} has the labels {', '.join(sorted(re.findall(r'([a-z_]+)=', labels)))}"


def _served(build: Path, schema: Schema, client: Recording) -> Facts:
    """What a running server offers, while it has a client."""
    with contextlib.ExitStack() as stack:
        tokens = Path(stack.enter_context(tempfile.TemporaryDirectory()), "tokens")
        tokens.write_text(f"operator {ADMIN_TOKEN}\n")
        server = stack.enter_context(
            running_server(build, ["--admin-listen", "127.0.0.1:0", "--admin-token-file", str(tokens)]))
        player = stack.enter_context(contextlib.closing(Player(server, schema)))
        last_readback = max(index for index, step in enumerate(client.steps) if step.cause == "ReadPixels")
        player.play(client.steps[:last_readback + 1])
        admin_address = re.findall(r"127\.0\.0\.1:\d+", server.log.read_text())[0]

        def fetch(route: str, token: str) -> tuple[str, bytes]:
            method, path = route.replace("ID", str(player.replies.welcome.session)).split()
            with contextlib.closing(http.client.HTTPConnection(admin_address, timeout=PATIENCE)) as connection:
                connection.request(method, path, headers={"Authorization": f"Bearer {token}"} if token else {})
                response = connection.getresponse()
                kind = response.headers.get_content_type() if response.status == 200 else ""
                fact = f"{route} {'with' if token else 'without'} a token: {response.status} {kind}"
                return fact.strip(), response.read()

        status = output_of(build / "bin/telegl", "status", "--json", "--server", f"unix:{server.path}")
        routes = {*_members(json.loads(status), "telegl status --json "),
                  *_members(json.loads(fetch("GET /api/status", ADMIN_TOKEN)[1]), "GET /api/status ")}
        routes.update(fetch(route, token)[0] for route in ROUTES for token in ("", ADMIN_TOKEN))
        player.wait_for_ending()
        facts = {"messages": set(messages(server.schema())), "routes": routes,
                 "metrics": set(_metrics(fetch("GET /metrics", "")[1].decode()))}
    return facts


def facts_of(build: Path, schema: Schema, client: Recording) -> Facts:
    """`client` is a recording in `schema`, of a short session that reads pixels and raises errors."""
    facts = {ask.__name__: set(ask(build)) for ask in (opcodes, flags, variables, fortran)}
    return facts | _served(build, schema, client)


def save(facts: Facts, release: Path) -> None:
    for kind, lines in facts.items():
        (release / f"{kind}.txt").write_text("".join(f"{line}\n" for line in sorted(lines)))


def gone_from(facts: Facts, release: Path) -> Facts:
    """The release's facts that no longer hold."""
    gone = {kind: set((release / f"{kind}.txt").read_text().splitlines()) - lines for kind, lines in facts.items()}
    return {kind: lines for kind, lines in gone.items() if lines}
