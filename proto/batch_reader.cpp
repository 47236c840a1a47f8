#include "proto/batch_reader.h"

#include <bit>
#include <utility>

namespace telegl::wire {

static_assert(std::endian::native == std::endian::little, "Records are read and written in place");

Bytes BatchReader::payload_bytes(size_t element_size, bool must_hold_still) {
  const auto size = number<uint32_t>();
  if (size == 0) return {};
  Bytes bytes;
  if (size == attached_payload) {
    if (!attachment_) throw ProtocolError("a call needs a payload in chunks, and none came before its batch");
    bytes = *std::exchange(attachment_, std::nullopt);
    if (is_shared_ && must_hold_still) {
      private_copy_ = std::make_unique_for_overwrite<std::byte[]>(bytes.size());
      std::memcpy(private_copy_.get(), bytes.data(), bytes.size());
      bytes = {private_copy_.get(), bytes.size()};
    }
  } else {
    take(-position_ % payload_alignment);
    bytes = take(size);
  }
  if (bytes.size() % element_size != 0) throw ProtocolError("an array ends in the middle of an element");
  return bytes;
}

}  // namespace telegl::wire
