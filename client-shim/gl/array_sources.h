// Where the vertices and indices of a draw come from: the program's memory, buffer objects, or both.
#pragma once

#include <optional>

#include "client-shim/gl/context.h"

namespace telegl::shim {

// What a call says of a draw, besides its mode and its run.
struct DrawRequest {
  std::optional<const void*> indices;
  int base_vertex = 0;
  int instances = 1;
};

// Lives for one call, during which it locks any buffers that it looks at.
class ArraySources {
 public:
  // `read` are the arrays that the call reads.
  ArraySources(Context& context, state::AttributeSet read, const DrawRequest& request);

  state::Result<> check_unmapped() const;
  state::Result<> check_pointers() const;
  bool uses_buffers() const { return lock_.owns_lock(); }
  // How many vertices all the arrays in buffers have. It is 0 if one is too short for the instances.
  uint32_t capacity() const { return capacity_; }
  // One of the arrays, as the shim can read it. It may have to wait for the contents of a buffer.
  state::AttributeArray readable(state::Attribute attribute) const;

  // Fills in `plan`, whose one run is `run`, unless the draw would read outside a buffer.
  void plan_draw(state::PlannedRun& run, state::DrawPlan& plan, ArrayUpload& upload) const;

 private:
  bool choose_indexed(uint32_t count, state::DrawPlan& plan, ArrayUpload& upload) const;

  Context& context_;
  const state::VertexArrays& arrays_;
  DrawRequest request_;
  state::Buffer* elements_;
  state::AttributeSet read_;
  state::AttributeSet buffered_;
  state::AttributeSet instanced_;
  uint32_t capacity_ = UINT32_MAX;
  bool by_name_;  // The server can read the buffers itself.
  ShareGroup::Lock lock_;
};

}  // namespace telegl::shim
