// For entry points that have no opcode, because the server need not know of them.
#pragma once

#include <algorithm>
#include <variant>

#include "client-shim/gl/context.h"

namespace telegl::shim {

template <size_t Size>
struct CallName {
  constexpr CallName(const char (&given)[Size]) { std::copy_n(given, Size, text); }
  char text[Size]{};
};

// It is in the profiles that have the call `Like`.
template <CallName Name, auto Handler, class Like>
struct LocalCall {
  static constexpr state::CallTraits traits{
      .name = Name.text, .shared = true, .features = Like::traits.features};
  static constexpr auto handler = Handler;
};

// Runs `Handler` as the state machine runs any call. Returns nothing if it refuses, or there is no context.
template <CallName Name, auto Handler, class Like = state::call::GetError>
auto run_locally(const auto&... arguments) {
  Context* context = Context::current();
  return context ? context->run<LocalCall<Name, Handler, Like>>(arguments...) : std::nullopt;
}

// For such a handler: the current context's sync objects, and the one that a program's handle stands for.
inline state::Names<Completion>& fences() { return Context::current()->group().fences; }
state::Result<uint32_t> fence_name(const void* handle);

}  // namespace telegl::shim
