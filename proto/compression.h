// zstd for the data of one message, where it pays.
#pragma once

#include <optional>
#include <string>

#include "proto/objects.h"

namespace telegl::wire {

// One zstd frame, or nothing if `data` is too short or too noisy to be worth it.
// The slower the link, in bytes a second, the harder it tries. 0 stands for a speed that is not known.
std::optional<std::string> compress(Bytes data, uint64_t link_speed = 0);

// The data of a message as it arrived, whose size is known to be within max_part_bytes.
class Blob {
 public:
  // A `decompressed_size` of 0 means that `data` is not compressed. Throws ProtocolError.
  Blob(std::string_view data, size_t decompressed_size);

  size_t size() const { return size_; }

  // Writes size() bytes. Throws ProtocolError.
  void copy_to(std::byte* destination) const;
  // The bytes in place, or in `scratch` if they were compressed. Throws ProtocolError.
  Bytes bytes(std::string& scratch) const;

 private:
  Bytes data_;
  size_t size_;
  bool compressed_;
};

}  // namespace telegl::wire
