// Transform feedback objects (OpenGL 3.3 §2.16, OpenGL ES 3.0 §2.15).
#pragma once

#include "render-core/state/objects/buffer.h"
#include "render-core/state/objects/executable.h"

namespace telegl::state {

struct ProgramObject;

// Of what a geometry shader emits.
constexpr Topology topology_of(glsl::Primitive output) {
  if (output == glsl::Primitive::points) return Topology::points;
  return output == glsl::Primitive::line_strip ? Topology::lines : Topology::triangles;
}

struct TransformFeedback {
  bool is_capturing() const { return is_active && !is_paused; }
  // How many vertices of `linked` the buffers hold.
  uint64_t capacity(const glsl::Program& linked) const;

  uint32_t name = 0;
  ObjectId id = 0;
  std::array<BufferRange, limits::transform_feedback_buffers> buffers;
  bool is_active = false;
  bool is_paused = false;
  std::optional<uint64_t> vertices_at_end;  // Of its latest capture, for glDrawTransformFeedback.

  // Since it began.
  Topology topology = Topology::points;
  const ProgramObject* program = nullptr;  // It is only ever compared.
  uint64_t vertices_written = 0;  // The shim counts them only in OpenGL ES, which refuses to overflow.
};

// Where one draw's vertices go.
class Capture {
 public:
  // Draws that have borrowed the buffers' bytes may have to be finished.
  Capture(TransformFeedback& feedback, const glsl::Program& linked, Renderer& renderer);

  bool has_room_for(uint32_t vertices) const { return feedback_.vertices_written + vertices <= capacity_; }
  // `components` are those of each buffer in turn.
  void add_vertex(const std::byte* components);

 private:
  TransformFeedback& feedback_;
  std::span<const size_t> strides_;
  uint64_t capacity_;
  std::array<std::byte*, limits::transform_feedback_buffers> next_{};
};

}  // namespace telegl::state
