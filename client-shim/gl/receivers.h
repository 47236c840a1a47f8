// Where the replies to a waiting call go. None lets the server write outside what the program asked for.
#pragma once

#include <optional>

#include "client-shim/connection/connection.h"
#include "render-core/maths/numbers.h"
#include "render-core/state/images/client_image.h"

namespace telegl::shim {

// Expects nothing but the acknowledgement.
class Receiver : public ReplyReceiver {
 public:
  void answer(std::span<const double>) override {
    throw wire::ProtocolError("it answered a call that asks nothing");
  }
  void readback(const wire::Region&, wire::Bytes) override {
    throw wire::ProtocolError("it sent pixels for a call that reads none");
  }
};

class NumberReceiver final : public Receiver {
 public:
  void answer(std::span<const double> numbers) override { number = numbers.empty() ? 0 : numbers[0]; }

  std::optional<double> number;
};

// Takes the answer to glRenderMode: its result, and then the values for the program's buffer.
template <class T>
class RenderModeReceiver final : public Receiver {
 public:
  explicit RenderModeReceiver(std::span<T> buffer) : unfilled_(buffer) {}

  void answer(std::span<const double> values) override {
    if (!result_ && !values.empty()) {
      result_ = state::nearest<int>(values.front());
      values = values.subspan(1);
    }
    if (values.size() > unfilled_.size())
      throw wire::ProtocolError("it sent more values than the buffer holds");
    for (size_t i = 0; i < values.size(); ++i) {
      if constexpr (std::integral<T>) {
        unfilled_[i] = state::nearest<T>(values[i]);
      } else {
        unfilled_[i] = static_cast<T>(values[i]);
      }
    }
    unfilled_ = unfilled_.subspan(values.size());
    written_ += values.size();
  }

  // A program reads as far as this says, so it is held to what was written.
  int result() const { return std::clamp(result_.value_or(0), -1, static_cast<int>(written_)); }

 private:
  std::span<T> unfilled_;
  size_t written_ = 0;
  std::optional<int> result_;
};

class PixelReceiver final : public Receiver {
 public:
  PixelReceiver(void* memory, const state::ImageLayout& layout, const state::PixelStore& store)
      : memory_(memory), layout_(layout), image_(layout, store) {}

  size_t expected_bytes() const override { return layout_.bytes(); }
  bool takes_rows_in_parallel() const override { return !image_.rows_overlap(); }

  void readback(const wire::Region& region, wire::Bytes rows) override {
    const Rect part{{region.x, region.y}, {region.width, region.height}};
    if (part.empty() || !Rect{{}, layout_.size}.contains(part) ||
        rows.size() != state::ImageLayout{part.size, layout_.format}.bytes())
      throw wire::ProtocolError("it sent pixels that do not fit the image that was asked for");
    if (memory_) image_.scatter(rows.data(), part, memory_);
  }

 private:
  void* memory_;
  state::ImageLayout layout_;
  state::ClientImage image_;
};

}  // namespace telegl::shim
