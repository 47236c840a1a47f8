// What the glGen* and glBind* calls of every kind of object have in common.
#pragma once

#include <memory>
#include <numeric>
#include <vector>

#include "render-core/state/context/context.h"
#include "render-core/state/context/values.h"

namespace telegl::state {

template <class Object>
Result<Values> generate_names(Names<Object>& space, int count) {
  if (count < 0) return invalid_value("n {} is negative", count);
  const uint32_t first = count <= limits::names_at_once ? space.reserve(count) : 0;
  if (first == 0 && count > 0) return out_of_memory("there are not {} free names in a row", count);
  std::vector<uint32_t> names(count);
  std::iota(names.begin(), names.end(), first);
  return names;
}

// For where a name must come from glGen*. Only the shim hears of that call, so it alone refuses, and sends
// nothing. The server runs a display list all the same, so there any name passes.
template <class Object>
Result<> require_generated(const Context& gl, const Names<Object>& space, uint32_t name) {
  const bool is_listed = gl.open_list || gl.list_progress.depth > 0;
  if (name == 0 || gl.renderer->draws() || gl.renderer->is_stand_in() || is_listed || space.is_used(name))
    return {};
  Refusal refusal = invalid_operation("{} is not a name that has been generated", name);
  refusal->foreseeable = false;
  return refusal;
}

// Null for the name 0. A new object is made of its name and the `rest`.
template <class Object>
std::shared_ptr<Object> find_or_create(Context& gl, Names<Object>& space, uint32_t name, auto... rest) {
  if (name == 0) return nullptr;
  if (std::shared_ptr<Object> found = space.hold(name)) return found;
  gl.renderer->before_new_object();
  gl.shared->note_change();
  auto made = std::make_shared<Object>(Object{name, rest...});
  made->id = gl.shared->new_id();
  return space[name] = std::move(made);
}

}  // namespace telegl::state
