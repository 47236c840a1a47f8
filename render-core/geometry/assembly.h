// Cuts a draw into jobs, and finds the vertices of a job's primitives (OpenGL 1.5 §2.6.1).
#pragma once

#include <functional>

#include "render-core/geometry/draw_call.h"

namespace telegl {

// Calls `take` with each job in order, one instance after another. Its segments last until that returns.
void split_into_jobs(const DrawCall& draw, std::span<const state::Run> runs,
                     const std::function<void(const GeometryJob&)>& take);

// The points, lines or triangles of one instance.
uint64_t count_primitives(std::span<const state::Run> runs);

// A vertex's number within its job.
using Slot = uint16_t;

// A point, a line or a triangle.
struct Element {
  static constexpr uint8_t all_edges = 7;
  static constexpr uint8_t resets_stipple = 8;
  static constexpr uint8_t obeys_edge_flags = 16;

  std::array<Slot, 3> vertices;
  Slot provoking;  // The one whose colours flat shading uses (table 2.12).
  uint8_t flags;   // Bit n says that the edge from vertex n is on its polygon's boundary.
};

class Assembly {
 public:
  void assemble(const GeometryJob& job);

  Topology topology;
  const PrimitiveStream* stream;  // If it is set, the sources are its vertices.
  Scratch<Element> elements;
  // For each element, if the draw has a use for them.
  Scratch<uint32_t> primitive_ids;
  // For each element of a mode with adjacency: before and after a line, or beyond each edge of a triangle.
  Scratch<std::array<Slot, 3>> neighbours;

  // Each slot's place in the arrays, and its instance if there are several. The last is repeated through the
  // slack.
  Scratch<uint32_t> sources;
  Scratch<uint32_t> instances;
  uint32_t highest_source;

 private:
  void add_segment(const DrawCall& draw, const Segment& segment);
  void add_streamed(const StreamedPrimitive& primitive);
  // Gives slots to `count` of a draw's vertices or indices from `first` on.
  void take_vertices(const DrawCall& draw, uint32_t first, uint32_t count, Slot* slots);
  void take_indexed(const auto& source_at, uint32_t count, Slot* slots);
  void add_elements(const GeometryProgram& program, const Segment& segment, const Slot* v, Slot pivot);
  void add_primitive_ids(const Segment& segment);

  // The slot that an index with this hash last got. Stale entries do no harm, as `sources` confirms a hit.
  std::array<Slot, 4096> cache_{};
  uint32_t first_of_instance_ = 0;  // Earlier slots are no hits.
};

}  // namespace telegl
