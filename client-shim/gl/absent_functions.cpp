#include "client-shim/gl/absent_functions.h"

#include <atomic>
#include <cstring>

#include "client-shim/connection/log.h"
#include "client-shim/gl/context.h"

namespace telegl::shim {
namespace {

// A function cannot tell by what name it was called, so each name gets one of its own from a pool. libglvnd
// asks for some 3,000 names, once for EGL and once for GLX. The last function stands for any that are left.
constexpr size_t pool_size = 8192;

struct AbsentFunction {
  const char* name;
  std::atomic<bool> has_been_called;
};
constinit AbsentFunction absent_functions[pool_size]{};
constinit std::atomic<size_t> absent_function_count = 0;

[[gnu::used]] uintptr_t call_absent_function(size_t index) {
  auto& [given_name, has_been_called] = absent_functions[index];
  const char* name = given_name ? given_name : "glUnknownFunction";
  if (!has_been_called.exchange(true))
    log_line(std::string("the program has called ") + name + ", which telegl does not have");
  if (Context* context = Context::current())
    context->refuse(name, {GL_INVALID_OPERATION, "telegl does not have this function"});
  return 0;
}

template <size_t Index>
uintptr_t numbered_function() {
  return call_absent_function(Index);
}

}  // namespace

void* absent_function(std::string_view name) {
  static constexpr auto pool = []<size_t... Indices>(std::index_sequence<Indices...>) {
    return std::array<uintptr_t (*)(), pool_size>{&numbered_function<Indices>...};
  }
  (std::make_index_sequence<pool_size>());
  const size_t index = std::min(absent_function_count++, pool_size - 1);
  if (index < pool_size - 1) absent_functions[index].name = strndup(name.data(), name.size());
  return reinterpret_cast<void*>(pool[index]);
}

}  // namespace telegl::shim
