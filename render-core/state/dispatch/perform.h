// The steps that every call takes around its handler, at both ends of the wire. They are compiled once for
// each shape of handler, not for each call.
#pragma once

#include <new>
#include <optional>
#include <tuple>

#include "render-core/state/context/context.h"
#include "render-core/state/dispatch/admission.h"
#include "render-core/state/dispatch/recorded_arguments.h"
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

// Raises the error and returns false if the profile lacks the call, or its validator refuses the arguments.
template <class... Arguments>
[[gnu::cold, gnu::noinline]] bool is_admitted(Context& gl, const CallTraits& call,
                                              Validator<Arguments...> validator,
                                              std::type_identity_t<Arguments>... arguments) {
  if (!call.is_in(gl.profile)) {
    raise_not_in_profile(gl, call);
    return false;
  }
  return gl.profile.is_lenient || !validator || admit(gl, call, validator(gl, arguments...));
}

// Runs the validator, which may be null, and the handler, and raises any error. Returns the handler's value,
// or nothing for a refused call.
template <class Value, class... Arguments>
[[gnu::noinline]] std::optional<Value> validate_and_execute(
    Context& gl, const CallTraits& call, Handler<Value, Arguments...> handler,
    std::type_identity_t<Validator<Arguments...>> validator, std::type_identity_t<Arguments>... arguments) {
  if (gl.primitive && !call.inside) {
    raise_inside_primitive(gl, call.name);
    return std::nullopt;
  }
  try {
    const bool needs_no_check = gl.profile.is_lenient && call.is_in(gl.profile);
    if (!needs_no_check && !is_admitted<Arguments...>(gl, call, validator, arguments...)) [[unlikely]]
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
    // By value, so that the arguments can stay in registers until here.
    const auto again = [=, &gl, &call] {
      return is_admitted<Arguments...>(gl, call, validator, arguments...) && handler(gl, arguments...);
    };
    recover_from_lack_of_memory(gl, call, std::cref(again));
  }
  return std::nullopt;
}

// The same, for a step that has no arguments to validate.
template <class Value, class... Arguments>
std::optional<Value> execute(Context& gl, const CallTraits& call, Handler<Value, Arguments...> handler,
                             std::type_identity_t<Arguments>... arguments) {
  return validate_and_execute(gl, call, handler, nullptr, arguments...);
}

// Executes a call of the table, whether or not a display list is open.
template <class Call>
[[gnu::always_inline]] inline auto execute(Context& gl, const auto&... arguments) {
  return validate_and_execute(gl, Call::traits, Call::handler, validator_of<Call>(), arguments...);
}

template <class... Arguments>
[[gnu::always_inline]] inline void execute_recorded(Context& gl, const CallTraits& call,
                                                    Handler<std::monostate, Arguments...> handler,
                                                    std::type_identity_t<Validator<Arguments...>> validator,
                                                    const CallRecord& record) {
  std::apply(
      [&](const auto&... arguments) { validate_and_execute(gl, call, handler, validator, arguments...); },
      read_arguments<std::decay_t<Arguments>...>(record.arguments));
}

// Executes a call that a display list has kept.
template <class Call>
[[gnu::noinline, gnu::flatten]] void execute_recorded(Context& gl, const CallRecord& record) {
  execute_recorded(gl, Call::traits, Call::handler, validator_of<Call>(), record);
}

template <class T>
T without_image(const CallTraits& call, const T& argument) {
  return std::same_as<T, Pixels> && call.unpacks ? T{} : argument;
}
inline const Parameters& without_image(const CallTraits&, const Parameters& argument) { return argument; }

// Puts a call in the open display list. The handler only gives the types of its arguments.
template <class... Arguments>
[[gnu::noinline]] void record(ListBuilder& list, const CallTraits& call,
                              Handler<std::monostate, Arguments...>,
                              std::type_identity_t<Compiler<Arguments...>> compiler,
                              std::type_identity_t<Arguments>... arguments) {
  const auto keep = [&](Arguments... given) {
    if (compiler && compiler(list, given...)) return;
    list.add(CallRecord{call.opcode, write_arguments(given...)});
  };
  list.count_call(call.opcode);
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
    if constexpr (!Call::traits.is_in_every_profile()) {
      if (!Call::traits.is_in(gl.profile)) {
        raise_not_in_profile(gl, Call::traits);
        return std::optional<std::monostate>();
      }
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
    return execute<Call>(gl, arguments...);
  }
}

}  // namespace telegl::state
