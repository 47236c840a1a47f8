// Packs calls into the records of a batch.
#pragma once

#include <cstring>
#include <memory>
#include <type_traits>

#include "proto/batch_reader.h"

namespace telegl::wire {

// It checks no bounds: a batch is sent once it is full(), and until then any one record fits.
class BatchWriter {
 public:
  // Larger batches cost less per call. Smaller ones start the server sooner and stay in the cache.
  static constexpr size_t full_bytes = 96 << 10;
  // A larger payload travels in chunks.
  static constexpr size_t max_inline_bytes = 256 << 10;

  // Appends numbers as they are. One call is cheaper than several, since the end is updated once.
  template <class... Numbers>
  void numbers(Numbers... values) {
    static_assert((std::is_scalar_v<Numbers> && ...));
    std::byte* end = end_;
    ((std::memcpy(end, &values, sizeof values), end += sizeof values), ...);
    end_ = end;
  }

  // Appends a payload of up to max_inline_bytes, for the caller to fill.
  std::span<std::byte> payload(size_t size) {
    numbers(static_cast<uint32_t>(size));
    if (size == 0) return {};
    while (records().size() % payload_alignment != 0) numbers(std::byte{});
    end_ += size;
    return {end_ - size, size};
  }

  Bytes records() const { return {buffer_.get(), end_}; }
  bool full() const { return records().size() >= full_bytes; }
  void clear() { end_ = buffer_.get(); }

 private:
  static constexpr size_t capacity = full_bytes + 2 * max_inline_bytes + 256;  // No call has three payloads.
  static_assert(capacity <= max_part_bytes);

  std::unique_ptr<std::byte[]> buffer_ = std::make_unique_for_overwrite<std::byte[]>(capacity);
  std::byte* end_ = buffer_.get();
};

}  // namespace telegl::wire
