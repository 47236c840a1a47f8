// Turns a server's message into plain rows, however they travelled. It trusts nothing in them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "proto/stream.h"
#include "proto/tile_codec.h"

namespace telegl::shim {

namespace v1 {
class ReadbackPart;
class ServerMessage;
}  // namespace v1

// It lasts until the next is decoded.
struct Reply {
  const v1::ServerMessage& message;
  wire::Bytes data;
  // If `data` is a whole image that the client has had before, where it has changed.
  std::optional<std::span<const wire::Region>> changes;
};

// The part of shared memory that a message offered for its replies.
struct ReplyBuffer {
  size_t offset = 0;
  wire::Bytes bytes;
};

class ReplyDecoder {
 public:
  // Nothing for tiles of which more are to come. Throws wire::ProtocolError.
  std::optional<Reply> decode(const v1::ServerMessage& message, const ReplyBuffer& reply_buffer);

 private:
  struct Canvas {
    wire::ImageShape shape;
    std::vector<std::byte> pixels;
  };

  std::optional<Reply> decode_tiles(const v1::ServerMessage& message, wire::Bytes data);
  std::span<const wire::Region> add_changes(const v1::ReadbackPart& part);

  std::string decompressed_;
  std::array<Canvas, wire::canvas_count> canvases_;
  std::vector<wire::Region> changes_;
  bool is_amid_image_ = false;
  bool is_fresh_ = false;
};

}  // namespace telegl::shim
