// A payload that arrives in chunks, ahead of the batch that uses it.
#pragma once

#include <cstdlib>
#include <memory>

#include "proto/compression.h"

namespace telegl::server {

class Attachment {
 public:
  explicit Attachment(size_t total) : total_(total) {}

  size_t total() const { return total_; }
  wire::Bytes bytes() const { return {data_.get(), size_}; }

  // Throws wire::ProtocolError if the chunks pass the total, and std::bad_alloc.
  void append(const wire::Blob& chunk);

 private:
  struct Free {
    void operator()(std::byte* data) const { std::free(data); }
  };

  size_t total_;
  size_t size_ = 0;
  size_t capacity_ = 0;
  std::unique_ptr<std::byte, Free> data_;
};

}  // namespace telegl::server
