#include "client-shim/gl/array_sources.h"

#include <utility>

#include "client-shim/gl/buffer_copies.h"

namespace telegl::shim {
namespace {

using state::Attribute;
using state::Place;

uint32_t vertices_in_buffer(const state::ClientArray& array) {
  const uint64_t offset = address_of(array.layout.data), size = array.buffer->size();
  if (offset > size || array.layout.element_bytes() > size - offset) return 0;
  return (size - offset - array.layout.element_bytes()) / array.layout.stride + 1;
}

bool has_name(const state::Buffer& buffer) { return !buffer.deleted || buffer.alias != 0; }

Place place_in(const state::Buffer& buffer, const void* pointer) {
  const auto offset = static_cast<uint32_t>(address_of(pointer));
  return buffer.deleted ? Place{Place::orphan, buffer.alias, offset}
                        : Place{Place::buffer, buffer.name, offset};
}

std::optional<uint32_t> restart_index(const state::PrimitiveState& primitives, state::NumberType type) {
  if (primitives.restarts_at_highest) return UINT32_MAX >> (32 - 8 * size_of(type));
  return primitives.restarts ? std::optional(primitives.restart_index) : std::nullopt;
}

bool reads_vertex_id(const state::Context& gl) {
  return gl.stages.vertex &&
         gl.stages.vertex->program->stages[static_cast<size_t>(glsl::Stage::vertex)]->find("gl_VertexID");
}

}  // namespace

// §2.9.1: a display list keeps the vertices themselves.
ArraySources::ArraySources(Context& context, state::AttributeSet read, const DrawRequest& request)
    : context_(context),
      arrays_(context.gl().arrays),
      request_(request),
      elements_(request.indices ? arrays_.object->element_buffer.get() : nullptr),
      read_(read),
      by_name_(!context.gl().open_list) {
  for (const Attribute attribute : read_) {
    if (arrays_[attribute].buffer) buffered_.insert(attribute);
    if (arrays_[attribute].layout.divisor != 0) instanced_.insert(attribute);
  }
  if (buffered_.bits != 0 || elements_) lock_ = context.lock_shared_objects();
  for (const Attribute attribute : buffered_) {
    const state::ClientArray& array = arrays_[attribute];
    const uint32_t held = vertices_in_buffer(array);
    if (!instanced_.contains(attribute))
      capacity_ = std::min(capacity_, held);
    else if (held < array.layout.elements_for(request.instances))
      capacity_ = 0;
    by_name_ &= has_name(*array.buffer);
  }
  by_name_ &= !elements_ || has_name(*elements_);
}

state::Result<> ArraySources::check_unmapped() const {
  for (const Attribute attribute : buffered_) TRY(arrays_[attribute].buffer->check_access({}));
  return elements_ ? elements_->check_access({}) : state::Result<>();
}

state::Result<> ArraySources::check_pointers() const {
  bool has_null = request_.indices == nullptr && !elements_;
  for (const Attribute attribute : read_ - buffered_) has_null |= !arrays_[attribute].layout.data;
  if (has_null) return state::invalid_operation("the pointer of an array that it reads is null");
  return {};
}

state::AttributeArray ArraySources::readable(Attribute attribute) const {
  const state::ClientArray& array = arrays_[attribute];
  state::AttributeArray layout = array.layout;
  if (array.buffer) layout.data = contents(context_, *array.buffer).data() + address_of(layout.data);
  return layout;
}

void ArraySources::plan_draw(state::PlannedRun& run, state::DrawPlan& plan, ArrayUpload& upload) const {
  if (capacity_ == 0) return;
  if (request_.indices) {
    if (state::DrawPlan indexed = plan; choose_indexed(run.count, indexed, upload)) {
      plan = indexed;
    } else {
      return upload.choose_nothing();
    }
  } else {
    if (static_cast<uint64_t>(run.first) + run.count > capacity_) return;
    upload.choose_range(std::exchange(run.first, 0), run.count);
  }
  for (const Attribute attribute : read_) {
    const state::ClientArray& array = arrays_[attribute];
    if (array.buffer && by_name_ && (!upload.gathers() || instanced_.contains(attribute))) {
      upload.add_held_array(attribute, array.layout, place_in(*array.buffer, array.layout.data));
    } else {
      upload.add_array(attribute, readable(attribute));
    }
  }
  plan.extension.instance_count = request_.instances;
  upload.complete(plan);
  const state::Context& gl = context_.gl();
  if (!gl.profile.has_version_3() || !gl.stages.vertex || gl.open_list) plan.extension.first_vertex = 0;
}

// Indices are looked at only to find which vertices to send. The server keeps them within its arrays.
bool ArraySources::choose_indexed(uint32_t count, state::DrawPlan& plan, ArrayUpload& upload) const {
  state::PlanHead& head = plan.head;
  const auto type = static_cast<state::NumberType>(head.index_type);
  const auto* indices = static_cast<const std::byte*>(*request_.indices);
  if (elements_ && !elements_->check_access({address_of(indices), count * size_of(type)})) return false;
  const std::optional restart = restart_index(context_.gl().primitives, type);
  plan.extension.restarts = restart.has_value();
  plan.extension.restart_index = restart.value_or(0);
  if (by_name_ && (read_ - instanced_ - buffered_).empty()) {
    upload.choose_range(0, capacity_);
    head.indexed = 1;
    head.index_base = -static_cast<uint32_t>(request_.base_vertex);
    if (elements_) {
      head.indices = place_in(*elements_, indices);
    } else {
      upload.send_indices({indices, count * size_of(type)});
    }
    return true;
  }
  if (elements_)
    indices = contents(context_, *elements_, GL_ELEMENT_ARRAY_BUFFER).data() + address_of(indices);
  const IndexList list{indices, type, count, request_.base_vertex, restart};
  const std::optional highest =
      upload.choose_indices(list, !restart && !reads_vertex_id(context_.gl()), head);
  return highest && ((buffered_ - instanced_).empty() || *highest < capacity_);
}

}  // namespace telegl::shim
