// How the locations that the shim has handed out travel with glLinkProgram. See docs/protocol.md.
#pragma once

#include "render-core/glsl/link/program.h"
#include "render-core/state/api/result.h"

namespace telegl::state {

// What has come of the client's own link, and so what the text of its record is.
enum class LinkOutcome : uint32_t {
  untried,  // No text. The server chooses the locations.
  failed,   // The info log.
  linked,   // The locations.
};

struct Locations {
  // An array takes so many locations in a row.
  struct Uniform {
    std::string_view name;
    uint32_t location;
    uint32_t count;
  };

  // Those that the linker has chosen. Names point into the argument, here and in read().
  static Locations of(const glsl::Program& program);
  // Refuses a text that is malformed, a location or an index that is out of range, and uniforms that overlap.
  static Result<Locations> read(std::string_view text);
  std::string text() const;

  glsl::Bindings bindings;
  std::vector<std::string_view> blocks;  // In the order of their indices.
  std::vector<Uniform> uniforms;         // In the order of their locations.
};

}  // namespace telegl::state
