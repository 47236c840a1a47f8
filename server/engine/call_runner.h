// What the generated calls of the core engine do with their decoded arguments.
#pragma once

#include "proto/engine.h"
#include "render-core/renderer/readback.h"
#include "render-core/state/dispatch/perform.h"

namespace telegl {

class CallRunner {
 public:
  // `on_flush` follows each glFlush, glFinish and readback.
  CallRunner(wire::Replies& replies, std::function<void()> on_flush)
      : replies(replies), on_flush_(std::move(on_flush)) {}

  wire::Replies& replies;
  state::Context* context = nullptr;

  template <class Call>
  [[gnu::always_inline]] void run(const auto&... arguments) {
    [[maybe_unused]] const auto result = state::perform<Call>(*context, arguments...);
    if constexpr (std::same_as<decltype(result), const std::optional<state::Values>>) {
      if (result) answer(result->numbers());
    }
    if constexpr (std::same_as<Call, state::call::Flush> || std::same_as<Call, state::call::Finish>)
      on_flush_();
  }

  // For a call whose pixels go to the client, or to the pack buffer.
  template <class Call>
  void read_back(const auto&... arguments) {
    begin_readback();
    end_readback(Call::traits.name, state::perform<Call>(*context, arguments...));
    on_flush_();
  }
  // Where the renderer may put what it reads, and what takes that.
  std::shared_ptr<std::byte[]> room(size_t bytes) { return packed_parts_ ? nullptr : replies.room(bytes); }
  void deliver(Readback pixels);

  // A call's image: its payload, or what the unpack buffer holds, for which `tight` may be needed. If there
  // is none, an error has been raised.
  std::optional<state::Pixels> image(const char* call, wire::Bytes payload, const state::ImageLayout& layout,
                                     std::vector<std::byte>& tight);

 private:
  // A long answer goes in several messages, and an empty one in none.
  void answer(std::span<const double> values);
  void begin_readback();
  void end_readback(const char* call, const std::optional<state::ImageLayout>& layout);

  std::function<void()> on_flush_;
  std::optional<std::vector<wire::Readback>> packed_parts_;  // Set while a call reads to the pack buffer.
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
