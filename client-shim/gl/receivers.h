// Where the replies to a waiting call go. None lets the server write outside what the program asked for.
#pragma once

#include "client-shim/connection/connection.h"
#include "render-core/state/client_image.h"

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

class PixelReceiver final : public Receiver {
 public:
  PixelReceiver(void* memory, const state::ImageLayout& layout, const state::PixelStore& store)
      : memory_(memory), layout_(layout), image_(layout, store) {}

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
