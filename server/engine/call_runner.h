// What the generated calls of the core engine do with their decoded arguments.
#pragma once

#include "proto/engine.h"
#include "render-core/state/perform.h"

namespace telegl {

struct CallRunner {
  wire::Replies& replies;
  state::Context* context = nullptr;

  template <class Call>
  [[gnu::always_inline]] void run(const auto&... arguments) {
    [[maybe_unused]] const auto result = state::perform<Call>(*context, arguments...);
    if constexpr (std::same_as<decltype(result), const std::optional<state::Values>>) {
      if (result) answer(result->numbers());
    }
  }

  // A long answer goes in several messages, and an empty one in none.
  [[gnu::noinline]] void answer(std::span<const double> values) {
    while (!values.empty()) {
      const size_t count = std::min(values.size(), wire::max_part_bytes / sizeof(double));
      replies.answer(values.first(count));
      values = values.subspan(count);
    }
  }
};

// Generated.
std::unique_ptr<wire::Calls> make_core_calls(CallRunner& runner);

[[noreturn]] void reject_payload(size_t size, size_t expected);

// Handlers rely on a payload having the size that the other arguments imply.
template <class T>
std::span<const T> checked_array(std::span<const T> payload, int64_t count) {
  const size_t expected = std::max<int64_t>(count, 0);
  if (payload.size() != expected) reject_payload(payload.size_bytes(), expected * sizeof(T));
  return payload;
}

inline state::Pixels checked_image(wire::Bytes payload, const state::ImageLayout& layout) {
  if (!payload.empty() && payload.size() != layout.bytes()) reject_payload(payload.size(), layout.bytes());
  return payload;
}

}  // namespace telegl
