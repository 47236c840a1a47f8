// Packs calls into the records of a batch.
#pragma once

#include <cstring>
#include <memory>
#include <type_traits>

#include "proto/objects.h"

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
    if (first_padding_ == 0) first_padding_ = records().size();
    pad();
    end_ += size;
    return {end_ - size, size};
  }

  Bytes records() const { return {buffer_.get(), end_}; }
  bool full() const { return records().size() >= full_bytes; }
  void clear() {
    end_ = buffer_.get();
    first_padding_ = 0;
  }

  // Returns the size so far, at the end of a record. The bytes before it stay as they are while more are
  // appended, so another thread may read them.
  size_t mark() {
    first_padding_ = 0;
    return records().size();
  }
  Bytes records_before(size_t mark) const { return {buffer_.get(), mark}; }

  // Drops the records before the latest mark, and returns how far the payloads after it have moved.
  size_t drop_records_before(size_t mark) {
    std::byte* const start = buffer_.get();
    const size_t size = records().size(), head = (first_padding_ != 0 ? first_padding_ : size) - mark;
    std::memmove(start, start + mark, head);
    end_ = start + head;
    if (first_padding_ == 0) return 0;
    const size_t first_payload = first_padding_ + -first_padding_ % payload_alignment;
    first_padding_ = head;
    pad();
    const size_t distance = first_payload - records().size();
    std::memmove(end_, start + first_payload, size - first_payload);
    end_ = start + size - distance;
    return distance;
  }

 private:
  static constexpr size_t capacity = full_bytes + 2 * max_inline_bytes + 256;  // No call has three payloads.
  static_assert(capacity <= max_part_bytes);

  void pad() {
    while (records().size() % payload_alignment != 0) numbers(std::byte{});
  }

  std::unique_ptr<std::byte[]> buffer_ = std::make_unique_for_overwrite<std::byte[]>(capacity);
  std::byte* end_ = buffer_.get();
  size_t first_padding_ = 0;  // Where that of the first payload after the latest mark starts, or 0.
};

}  // namespace telegl::wire
