// The vertices that a display list keeps: as plain data, and compiled into a draw for the renderer.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

// A Draw that owns its memory, and has offsets into `bytes` in place of pointers.
struct StoredDraw {
  struct Array {
    Attribute attribute;
    size_t offset;
    AttributeArray layout;  // Its data is null.
  };

  // The arrays and indices of `draw` lie in `source`, of which `bytes` is a copy.
  static StoredDraw from(const Draw& draw, std::span<const std::byte> source);

  std::vector<std::byte> bytes;
  std::vector<Run> runs;
  uint32_t vertex_count = 0;
  std::vector<Array> arrays;
  std::optional<size_t> index_offset;  // Unless the runs count vertices.
  Indices indices;                     // Its data is null.
};

// A StoredDraw, and as a cache the Draw that points into it.
class CompiledDraw {
 public:
  CompiledDraw() = default;
  explicit CompiledDraw(StoredDraw stored);

  // Both are null if there is nothing to draw.
  const StoredDraw* stored() const { return stored_.get(); }
  const Draw* draw() const { return draw_.get(); }

 private:
  std::shared_ptr<const StoredDraw> stored_;  // The renderer holds it too, for as long as it draws.
  std::unique_ptr<const Draw> draw_;
};

}  // namespace telegl::state
