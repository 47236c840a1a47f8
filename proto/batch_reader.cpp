#include "proto/batch_reader.h"

#include <bit>
#include <utility>

#include "proto/lost_payload.h"

namespace telegl::wire {

static_assert(std::endian::native == std::endian::little, "Records are read and written in place");

Bytes BatchReader::payload_bytes(size_t element_size, bool must_hold_still) {
  const auto size = number<uint32_t>();
  if (size == 0) return {};
  Bytes bytes;
  if (size == attached_payload) {
    if (!attachment_) throw LostPayload();
    bytes = *std::exchange(attachment_, std::nullopt);
    if (is_shared_ && must_hold_still) {
      private_copy_.reset(new (std::nothrow) std::byte[bytes.size()]);
      if (!private_copy_) throw LostPayload();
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
