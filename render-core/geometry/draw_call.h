// A draw that has been recorded for later, and the pieces that threads take of it.
#pragma once

#include "render-core/geometry/geometry_program.h"
#include "render-core/geometry/primitive_stream.h"

namespace telegl {

// An array, or with a stride of 0 a current value.
struct VertexInput {
  state::AttributeArray array;
  uint32_t loadable = 0;  // How many of the vertices have 16 bytes that may be read.
};

struct DrawCall {
  // Copies to `arena` the memory that `draw` does not keep alive.
  static const DrawCall& of(const state::Draw& draw, const state::PerAttribute<Vector4>& current,
                            const GeometryProgram& program, VertexStage stage, Arena& arena);

  // Of one of the program's inputs.
  const VertexInput& input(state::Attribute attribute) const { return inputs[places[attribute]]; }

  const GeometryProgram* program;
  VertexStage stage;
  const VertexInput* inputs;
  state::PerAttribute<uint8_t> places;
  state::Indices indices;
  uint32_t vertex_count;
  uint32_t instance_count;
  uint32_t first_vertex;
  bool is_restarted;
  VaryingLayout varyings;  // Colours are flat also where all its vertices have the same.
};

// Some of the primitives of a run. A quad counts as one, and a polygon as its triangles.
struct Segment {
  state::Run run;
  uint32_t first;
  uint32_t count;
  uint32_t instance;
  uint32_t run_id;  // The gl_PrimitiveID of the run's first.
};

// Points, lines or polygons, but only one of these.
struct GeometryJob {
  // More vertices share out a job's fixed costs, and find more of each other in its cache of indices.
  // Fewer keep its work in the second-level cache, and let a small scene use more threads.
  static constexpr uint32_t most_vertices = 1536;

  const DrawCall* draw = nullptr;
  std::span<const Segment> segments;
  uint32_t vertices = 0;  // At most.
  // In place of segments, primitives whose shaders have run.
  const PrimitiveStream* stream = nullptr;
  std::span<const StreamedPrimitive> streamed;
};

}  // namespace telegl
