// The steps that every call takes around its handler, at both ends of the wire.
#pragma once

#include <new>
#include <optional>

#include "render-core/state/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

// Runs the handler and raises its error, if any. Returns the handler's value, or nothing for a refused call.
template <class Call, class... Arguments>
auto perform(Context& gl, const Arguments&... arguments) {
  if constexpr (Call::traits.vertex) {
    Call::handler(gl, arguments...);
    return std::optional<std::monostate>(std::in_place);
  } else {
    auto result = [&]() -> decltype(Call::handler(gl, arguments...)) {
      if (!Call::traits.inside && gl.primitive) return invalid_operation("it is between glBegin and glEnd");
      if constexpr (!Call::traits.batched) {
        gl.flush_vertices();
        if constexpr (!Call::traits.query)
          (Call::traits.matrix ? gl.changes.matrices : gl.changes.other) = true;
      }
      try {
        return Call::handler(gl, arguments...);
      } catch (const std::bad_alloc&) {
        return out_of_memory("there is not enough memory");
      }
    }();
    using Value = std::remove_reference_t<decltype(*result)>;
    if (result) return std::optional<Value>(std::move(*result));
    gl.raise(Call::traits.name, *result.take_refusal());
    return std::optional<Value>();
  }
}

}  // namespace telegl::state
