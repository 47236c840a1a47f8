#include "render-core/state/objects/transform_feedback.h"

#include <cstring>

namespace telegl::state {

uint64_t TransformFeedback::capacity(const glsl::Program& linked) const {
  uint64_t vertices = linked.capture_strides.empty() ? 0 : UINT64_MAX;
  for (size_t index = 0; const size_t stride : linked.capture_strides)
    vertices = std::min(vertices, buffers.at(index++).inside().size / (stride * sizeof(float)));
  return vertices;
}

// A buffer that is bound twice may be copied for the second range, so no pointer is taken until both can be
// written.
Capture::Capture(TransformFeedback& feedback, const glsl::Program& linked, Renderer& renderer)
    : feedback_(feedback), strides_(linked.capture_strides), capacity_(feedback.capacity(linked)) {
  if (!has_room_for(1)) return;
  const auto free_bytes = [&](size_t index) {
    const BufferRange& binding = feedback.buffers[index];
    const uint64_t used = feedback.vertices_written * strides_[index] * sizeof(float);
    return binding.buffer->writable(renderer, {binding.offset + used, binding.inside().size - used});
  };
  for (size_t index = 0; index < strides_.size(); ++index) free_bytes(index);
  for (size_t index = 0; index < strides_.size(); ++index) next_[index] = free_bytes(index).data();
}

void Capture::add_vertex(const std::byte* components) {
  for (size_t index = 0; index < strides_.size(); ++index) {
    const size_t bytes = strides_[index] * sizeof(float);
    std::memcpy(next_[index], components, bytes);
    next_[index] += bytes, components += bytes;
  }
  ++feedback_.vertices_written;
}

}  // namespace telegl::state
