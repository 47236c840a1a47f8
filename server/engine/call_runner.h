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
  std::shared_ptr<std::byte[]> reply_buffer(size_t bytes) {
    return packed_parts_ ? nullptr : replies.reply_buffer(bytes);
  }
  void deliver(Readback pixels);

  // Tells the client of what has gone wrong in the drawing that has been done, ahead of any reply to it.
  void pass_on_warnings(state::Renderer& renderer);

  // For a call that follows a PixelBufferOffset record. Points `pixels` at the image in the unpack buffer, or
  // at a copy in `tight` if its rows have gaps. Returns false if it has raised an error.
  bool unpack_image(const char* call, const state::ImageLayout& layout, state::Pixels& pixels,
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

}  // namespace telegl
