// The steps that every call takes around its handler, at both ends of the wire. They are compiled once for
// each shape of handler, not for each call.
#pragma once

#include <new>
#include <optional>
#include <tuple>

#include "render-core/state/context/context.h"
#include "render-core/state/dispatch/admission.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

template <class Value, class... Arguments>
using Handler = Result<Value> (*)(Context&, Arguments...);

// Returns false to have the call kept as it is.
template <class... Arguments>
using Compiler = bool (*)(ListBuilder&, Arguments...);

[[gnu::cold]] void raise_inside_primitive(Context& gl, const char* call);

// Raises GL_OUT_OF_MEMORY, from a handler of std::bad_alloc. The shim has accepted the call by then, and the
// two ends must go on agreeing. So the call is made again as the shim made it: for its change of state alone,
// with no pixels, vertices or bytes. The server keeps a small reserve for what that allocates.
[[gnu::cold]] void recover_from_lack_of_memory(Context& gl, const CallTraits& call,
                                               const std::function<void()>& handler);

// Runs the handler and raises its error, if any. Returns the handler's value, or nothing for a refused call.
template <class Value, class... Arguments>
[[gnu::noinline]] std::optional<Value> execute(Context& gl, const CallTraits& call,
                                               Handler<Value, Arguments...> handler,
                                               std::type_identity_t<Arguments>... arguments) {
  if (gl.primitive && !call.inside) {
    raise_inside_primitive(gl, call.name);
    return std::nullopt;
  }
  const auto is_admitted = [&] {
    return (gl.profile == Profile::standard && call.is_in(Profile::standard)) ||
           admit(gl, call, {first_number(arguments)...});
  };
  try {
    if (!is_admitted()) [[unlikely]]
      return std::nullopt;
    if (call.follows_vertices) gl.flush_vertices();
    gl.changes |= call.changes;
    if (call.alters) gl.shared->note_change();
    Result<Value> result = handler(gl, arguments...);
    // The call may have attached, redefined or deleted an image of a framebuffer object.
    if (call.alters && call.changes != Changes::none && (gl.draw_binding.object || gl.read_binding.object))
      follow_framebuffer_bindings(gl);
    if (result) return std::move(*result);
    gl.raise(call.name, *result.take_refusal());
  } catch (const std::bad_alloc&) {
    const auto again = [&] { return is_admitted() && handler(gl, arguments...); };
    recover_from_lack_of_memory(gl, call, std::cref(again));
  }
  return std::nullopt;
}

// An argument in a display list, which has its own copy of an array.
template <class T>
struct Kept {
  explicit Kept(const T& given) : value(given) {}
  T value;
};
template <class T>
struct Kept<std::span<const T>> {
  explicit Kept(std::span<const T> given) : value(given.begin(), given.end()) {}
  std::vector<T> value;
};

template <class T>
T without_image(const CallTraits& call, const T& argument) {
  return std::same_as<T, Pixels> && call.unpacks ? T{} : argument;
}
inline const Parameters& without_image(const CallTraits&, const Parameters& argument) { return argument; }

// Puts a call in the open display list.
template <class... Arguments>
[[gnu::noinline]] void record(ListBuilder& list, const CallTraits& call,
                              Handler<std::monostate, Arguments...> handler,
                              std::type_identity_t<Compiler<Arguments...>> compiler,
                              std::type_identity_t<Arguments>... arguments) {
  const auto keep = [&](Arguments... given) {
    if (compiler && compiler(list, given...)) return;
    list.add(make_command([&call, handler, ... kept = Kept<std::decay_t<Arguments>>(given)](Context& gl) {
      execute(gl, call, handler, kept.value...);
    }));
  };
  list.count_call(call.name);
  try {
    keep(arguments...);
  } catch (const std::bad_alloc&) {
    const auto again = [&] { keep(without_image(call, arguments)...); };
    list.recover_from_lack_of_memory(std::cref(again));
  }
}

template <class Call>
bool is_recorded([[maybe_unused]] const auto&... arguments) {
  if constexpr (Call::traits.proxy) {
    const GLenum target = std::get<0>(std::tie(arguments...));
    return !is_proxy(target) && !is_imaging_proxy(target);
  }
  return true;
}

// Records the call, executes it, or both. One that is only recorded counts as accepted.
template <class Call>
[[gnu::always_inline]] inline auto perform(Context& gl, const auto&... arguments) {
  constexpr std::optional<std::monostate> accepted(std::in_place);
  if constexpr (Call::traits.vertex) {
    if constexpr (Call::traits.profiles != CallTraits::every_profile) {
      if (!Call::traits.is_in(gl.profile) && !admit(gl, Call::traits, {}))
        return std::optional<std::monostate>();
    }
    if (gl.open_list) [[unlikely]] {
      gl.open_list->record_attribute(gl, Call::handler(arguments...));
    } else {
      gl.apply(Call::handler(arguments...));
    }
    return accepted;
  } else {
    if constexpr (Call::traits.listed) {
      if (gl.open_list && Call::traits.is_in(gl.profile) && is_recorded<Call>(arguments...)) [[unlikely]] {
        record(*gl.open_list, Call::traits, Call::handler, Call::compiler, arguments...);
        if (!gl.open_list->executes()) return accepted;
      }
    }
    return execute(gl, Call::traits, Call::handler, arguments...);
  }
}

}  // namespace telegl::state
