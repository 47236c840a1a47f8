// Takes apart the packed records of a batch, trusting nothing in them.
#pragma once

#include <cstring>
#include <memory>
#include <optional>

#include "proto/objects.h"

namespace telegl::wire {

class Calls;

// The size field of a payload that travelled ahead of its batch, in chunks.
inline constexpr uint32_t attached_payload = 0xFFFFFFFF;
// An inline payload starts at a multiple of this from the start of its batch, so it is used in place.
inline constexpr size_t payload_alignment = 8;

class BatchReader {
 public:
  // `attachment` is what the chunks before this batch added up to, or else `is_shared` memory that the client
  // may change at any time. Both are aligned to payload_alignment.
  BatchReader(Bytes records, std::optional<Bytes> attachment, bool is_shared = false)
      : records_(records), attachment_(attachment), is_shared_(is_shared) {}

  bool at_end() const { return position_ == records_.size(); }

  // Decodes the next record and makes its call, and then those of any vertex calls that follow, which are
  // quick and cannot fail. Returns how many calls it made. Throws ProtocolError.
  size_t run_next(Calls& calls);

  template <class T>
  T number() {
    T value;
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  }

  template <class T>
  std::span<const T> payload() {
    const Bytes bytes = payload_bytes(sizeof(T), true);
    return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
  }

  // Nothing is concluded from the values of pixels, so these alone are left in shared memory.
  Bytes image() { return payload_bytes(1, false); }

 private:
  // More spreads the cost of looking at the clock thinner, and keeps other clients waiting longer.
  static constexpr size_t max_calls_at_once = 512;
  Bytes take(size_t size) {
    if (size > records_.size() - position_) throw ProtocolError("a batch ends in the middle of a call");
    position_ += size;
    return records_.subspan(position_ - size, size);
  }
  Bytes payload_bytes(size_t element_size, bool must_hold_still);

  Bytes records_;
  size_t position_ = 0;
  std::optional<Bytes> attachment_;
  bool is_shared_;
  std::unique_ptr<std::byte[]> private_copy_;
};

}  // namespace telegl::wire
