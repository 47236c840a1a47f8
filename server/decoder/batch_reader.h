// Takes apart the packed records of a batch, trusting nothing in them.
#pragma once

#include <cstring>
#include <memory>
#include <optional>

#include "proto/objects.h"

namespace telegl::wire {

class Calls;

// What a reader throws when the server has had no memory for an array that a call cannot do without.
struct LostPayload : std::exception {};

class BatchReader {
 public:
  // `attachment` is what the chunks before this batch added up to, or else `is_shared` memory that the client
  // may change at any time. Both are aligned to payload_alignment.
  BatchReader(Bytes records, std::optional<Bytes> attachment, bool is_shared = false)
      : records_(records), attachment_(attachment), is_shared_(is_shared) {}

  // The server had no memory for the attachment. If that holds contents, the call is made without them.
  void note_lost_attachment() { has_lost_attachment_ = true; }

  bool at_end() const { return position_ == records_.size(); }

  // Decodes the next record, checks the sizes of its payloads and makes its call. Then it does so for any
  // vertex calls that follow, which are quick and cannot fail. Returns how many calls it made. Throws
  // ProtocolError. Generated.
  size_t run_next(Calls& calls);

  template <class T>
  T number() {
    T value;
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  }

  template <class T>
  std::span<const T> payload() {
    const Bytes bytes = payload_bytes(sizeof(T), Payload::array);
    return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
  }

  // Vertices, or the bytes of a buffer.
  Bytes contents() { return contents_or_nothing(Payload::contents); }
  // Nothing is concluded from the values of pixels, so these alone are left in shared memory.
  Bytes image() { return contents_or_nothing(Payload::image); }
  // Whether a call has been made without its contents.
  bool has_omitted_contents() const { return has_omitted_contents_; }

 private:
  // More spreads the cost of looking at the clock thinner, and keeps other clients waiting longer.
  static constexpr size_t max_calls_at_once = 512;
  Bytes take(size_t size) {
    if (size > records_.size() - position_) throw ProtocolError("a batch ends in the middle of a call");
    position_ += size;
    return records_.subspan(position_ - size, size);
  }
  enum class Payload : uint8_t { array, contents, image };
  Bytes payload_bytes(size_t element_size, Payload kind);
  Bytes contents_or_nothing(Payload kind);
  Bytes copy_out_of_shared_memory(Bytes bytes, Payload kind);

  Bytes records_;
  size_t position_ = 0;
  std::optional<Bytes> attachment_;
  bool is_shared_;
  bool has_lost_attachment_ = false;
  bool has_omitted_contents_ = false;
  std::unique_ptr<std::byte[]> private_copy_;
};

}  // namespace telegl::wire
