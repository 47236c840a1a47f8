"""Usage: python3 -m generator GL_XML CALL_TABLE OUTPUT..., where each output's file name says what it holds."""

import sys
from pathlib import Path

from . import fortran, profiles, server, shim, state, wire
from .registry import Registry
from .table import TableError, read_api

WRITERS = {
    "opcodes.h": wire.opcodes,
    "calls.h": wire.calls,
    "decoder.cpp": wire.decoder,
    "handlers.h": state.handlers,
    "enum_names.cpp": state.enum_names,
    "validators.cpp": state.validators,
    "listed_calls.cpp": state.listed_calls,
    "features.h": profiles.features,
    "profile_tables.cpp": profiles.tables,
    "core_calls.cpp": server.core_calls,
    "entry_points.h": shim.entry_declarations,
    "entry_points.cpp": shim.entry_points,
    "wrappers.cpp": fortran.wrappers,
    "fgl.h": fortran.include_file,
    "fgl.f90": fortran.module,
}


def main() -> None:
    gl_xml, table, *outputs = map(Path, sys.argv[1:])
    api = read_api(Registry(gl_xml), table)
    for output in outputs:
        text = "\n".join(WRITERS[output.name](api)) + "\n"
        # An output that is unchanged keeps its time, and so rebuilds nothing.
        if not output.exists() or output.read_text() != text:
            output.parent.mkdir(parents=True, exist_ok=True)
            output.write_text(text)


try:
    main()
except TableError as error:
    sys.exit(str(error))
