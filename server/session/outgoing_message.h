// A message on its way to a client.
#pragma once

#include <memory>

#include "proto/objects.h"
#include "telegl/v1/renderer.pb.h"

namespace telegl::server {

// `owner` keeps alive the bytes of the message's data field.
struct OutgoingMessage {
  v1::ServerMessage message;
  wire::Bytes data;
  std::shared_ptr<const void> owner;

  void set_data(std::string bytes) {
    auto kept = std::make_shared<const std::string>(std::move(bytes));
    data = std::as_bytes(std::span(*kept));
    owner = std::move(kept);
  }
  size_t size() const { return message.ByteSizeLong() + data.size(); }
};

}  // namespace telegl::server
