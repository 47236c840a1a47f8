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

Place place_in(const state::Buffer& buffer, const void* pointer) {
  return {Place::buffer, buffer.name, static_cast<uint32_t>(address_of(pointer))};
}

}  // namespace

// §2.9.1: a display list keeps the vertices themselves.
ArraySources::ArraySources(Context& context, state::AttributeSet read, std::optional<const void*> indices)
    : context_(context),
      arrays_(context.gl().arrays),
      indices_(indices),
      elements_(indices ? arrays_.element_buffer.get() : nullptr),
      read_(read),
      by_name_(!context.gl().open_list) {
  for (const Attribute attribute : read_)
    if (arrays_[attribute].buffer) buffered_.insert(attribute);
  if (buffered_.bits != 0 || elements_) lock_ = context.lock_shared_objects();
  for (const Attribute attribute : buffered_) {
    capacity_ = std::min(capacity_, vertices_in_buffer(arrays_[attribute]));
    by_name_ &= !arrays_[attribute].buffer->deleted;
  }
  by_name_ &= !elements_ || !elements_->deleted;
}

state::Result<> ArraySources::check_unmapped() const {
  for (const Attribute attribute : buffered_) TRY(arrays_[attribute].buffer->check_access({}));
  return elements_ ? elements_->check_access({}) : state::Result<>();
}

state::Result<> ArraySources::check_pointers() const {
  bool has_null = indices_ == nullptr && !elements_;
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
  if (read_.empty()) {
    upload.choose_range(std::exchange(run.first, 0), run.count);  // All the vertices are alike.
  } else if (indices_) {
    if (state::PlanHead head = plan.head; choose_indexed(run.count, head, upload)) {
      plan.head = head;
    } else {
      return upload.choose_nothing();
    }
  } else {
    if (static_cast<uint64_t>(run.first) + run.count > capacity_) return;
    upload.choose_range(std::exchange(run.first, 0), run.count);
  }
  for (const Attribute attribute : read_) {
    const state::ClientArray& array = arrays_[attribute];
    if (array.buffer && by_name_ && !upload.gathers()) {
      upload.add_held_array(attribute, array.layout, place_in(*array.buffer, array.layout.data));
    } else {
      upload.add_array(attribute, readable(attribute));
    }
  }
  plan.arrays = upload.plan_arrays(plan.head);
}

// Indices are looked at only to find which vertices to send. The server keeps them within its arrays.
bool ArraySources::choose_indexed(uint32_t count, state::PlanHead& head, ArrayUpload& upload) const {
  const auto type = static_cast<state::NumberType>(head.index_type);
  const auto* indices = static_cast<const std::byte*>(*indices_);
  if (elements_ && !elements_->check_access({address_of(indices), count * size_of(type)})) return false;
  if (by_name_ && buffered_ == read_) {
    upload.choose_range(0, capacity_);
    head.indexed = 1;
    if (elements_) {
      head.indices = place_in(*elements_, indices);
    } else {
      upload.send_indices({indices, count * size_of(type)});
    }
    return true;
  }
  if (elements_)
    indices = contents(context_, *elements_, GL_ELEMENT_ARRAY_BUFFER).data() + address_of(indices);
  const uint32_t highest = upload.choose_indices(indices, type, count, head);
  return buffered_.bits == 0 || highest < capacity_;
}

}  // namespace telegl::shim
