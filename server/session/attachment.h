// A payload that arrives in chunks, ahead of the batch that uses it.
#pragma once

#include <cstdlib>
#include <memory>

#include "proto/compression.h"
#include "render-core/quota/work_owner.h"

namespace telegl::server {

class Attachment {
 public:
  // A payload of up to this size is taken even past a client's limit, since it may name objects to delete.
  static constexpr size_t always_taken_bytes = 8 << 20;

  explicit Attachment(size_t total) : total_(total) {}

  size_t total() const { return total_; }
  size_t size() const { return size_; }
  // Nothing if there was no memory for it. Its chunks are then only counted.
  std::optional<wire::Bytes> bytes() const {
    return data_ ? std::optional(wire::Bytes(data_.get(), size_)) : std::nullopt;
  }

  // Throws wire::ProtocolError if the chunks pass the total.
  void append(const wire::Blob& chunk);

 private:
  struct Free {
    void operator()(std::byte* data) const { std::free(data); }
  };

  void grow(size_t capacity);

  size_t total_;
  size_t size_ = 0;
  size_t capacity_ = 0;
  Charge charge_;
  std::unique_ptr<std::byte, Free> data_;
};

}  // namespace telegl::server
