// Cuts a draw into jobs, and finds the vertices of a job's primitives (OpenGL 1.5 §2.6.1).
#pragma once

#include <functional>

#include "render-core/geometry/draw_call.h"

namespace telegl {

// Calls `take` with each job in order, one instance after another. Their segments are in `arena`.
void split_into_jobs(const DrawCall& draw, std::span<const state::Run> runs, Arena& arena,
                     const std::function<void(const GeometryJob&)>& take);

// A vertex's number within its job.
using Slot = uint16_t;

enum class Topology : uint8_t { points, lines, triangles };
constexpr uint32_t vertices_in(Topology topology) { return static_cast<uint32_t>(topology) + 1; }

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
  uint32_t instance;
  Scratch<Element> elements;
  // Each slot's place in the arrays. The last is repeated through the slack.
  Scratch<uint32_t> sources;
  uint32_t highest_source;

 private:
  // Gives slots to `count` of a draw's vertices or indices from `first` on.
  void take_vertices(const DrawCall& draw, uint32_t first, uint32_t count, Slot* slots);
  void add_elements(const Segment& segment, const Slot* v, Slot pivot);

  // The slot that an index with this hash last got. Stale entries do no harm, as `sources` confirms a hit.
  std::array<Slot, 4096> cache_{};
};

}  // namespace telegl
