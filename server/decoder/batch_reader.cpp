#include "server/decoder/batch_reader.h"

#include <bit>
#include <utility>

namespace telegl::wire {

static_assert(std::endian::native == std::endian::little, "Records are read and written in place");

Bytes BatchReader::payload_bytes(size_t element_size, Payload kind) {
  const auto size = number<uint32_t>();
  if (size == 0) return {};
  Bytes bytes;
  if (size == attached_payload) {
    if (!attachment_ && std::exchange(has_lost_attachment_, false)) throw LostPayload();
    if (!attachment_) throw ProtocolError("a call needs a payload in chunks, and none came before its batch");
    bytes = *std::exchange(attachment_, std::nullopt);
    if (is_shared_ && kind != Payload::image) bytes = copy_out_of_shared_memory(bytes, kind);
  } else {
    take(-position_ % payload_alignment);
    bytes = take(size);
  }
  if (bytes.size() % element_size != 0) throw ProtocolError("an array ends in the middle of an element");
  return bytes;
}

Bytes BatchReader::copy_out_of_shared_memory(Bytes bytes, Payload kind) {
  try {
    private_copy_ = std::make_unique_for_overwrite<std::byte[]>(bytes.size());
  } catch (const std::bad_alloc&) {
    // An array may name objects to delete, and a handler draws on the server's reserve.
    private_copy_.reset(kind == Payload::array ? new (std::nothrow) std::byte[bytes.size()] : nullptr);
    if (!private_copy_) throw LostPayload();
  }
  std::memcpy(private_copy_.get(), bytes.data(), bytes.size());
  return {private_copy_.get(), bytes.size()};
}

Bytes BatchReader::contents_or_nothing(Payload kind) try {
  return payload_bytes(1, kind);
} catch (const LostPayload&) {
  has_omitted_contents_ = true;
  return {};
}

}  // namespace telegl::wire
