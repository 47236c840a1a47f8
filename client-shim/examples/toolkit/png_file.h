// Reads and writes PNG files. Each function throws std::runtime_error with the file's name and the cause.
#pragma once

#include <optional>
#include <string>

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

// Reads a PNG of any kind, scaled to fit `bounds` if they are given. Only one row of the file is in
// memory at a time, so bounds let a picture be far larger than memory.
Picture read_png(const std::string& path, std::optional<Size> bounds = {});

void write_png(const std::string& path, const Picture& picture);

}  // namespace telegl::examples
