#include "client-shim/gl/buffer_copies.h"

#include <cstring>
#include <utility>

#include "render-core/state/calls/buffer/objects.h"
#include "render-core/state/calls/buffer/pixel_buffers.h"

namespace telegl::shim {
namespace {

namespace call = state::call;
using state::Buffer;
using state::ByteRange;

class ByteReceiver final : public Receiver {
 public:
  explicit ByteReceiver(std::span<std::byte> destination) : unfilled_(destination) {}

  size_t expected_bytes() const override { return unfilled_.size(); }

  void readback(const wire::Region&, wire::Bytes bytes) override {
    if (bytes.size() > unfilled_.size())
      throw wire::ProtocolError("it sent more of a buffer than was asked for");
    if (!bytes.empty()) std::memcpy(unfilled_.data(), bytes.data(), bytes.size());
    unfilled_ = unfilled_.subspan(bytes.size());
  }

 private:
  std::span<std::byte> unfilled_;
};

// Raises the refusal, if it is one.
template <class T>
std::optional<T> accepted(Context& context, const char* call, state::Result<T> result) {
  if (result) return *result;
  context.refuse(call, *result.take_refusal());
  return std::nullopt;
}

}  // namespace

wire::Bytes contents(Context& context, Buffer& buffer, GLenum target) {
  if (buffer.stale.size != 0 && (target != 0 || !buffer.deleted || buffer.alias != 0)) {
    if (target == 0 && buffer.deleted) target = state::fetch_by_alias;
    buffer.is_mirrored = buffer.was_fetched = true;
    const ByteRange range = std::exchange(buffer.stale, {});
    ByteReceiver receiver(buffer.writable(*context.gl().renderer, range));
    context.ask<call::FetchBuffer>(receiver, target,
                                   target == state::fetch_by_alias ? buffer.alias : buffer.name,
                                   static_cast<uint32_t>(range.offset), static_cast<uint32_t>(range.size));
  }
  return buffer.bytes();
}

void send_range(Context& context, const Buffer& buffer, GLenum target, ByteRange range) {
  context.send<call::BufferSubData>(target, static_cast<int64_t>(range.offset),
                                    static_cast<int64_t>(range.size),
                                    buffer.bytes().subspan(range.offset, range.size));
}

bool Context::fits_unpack_buffer(const char* call, const Upload& image) {
  if (image.layout.bytes() == 0) return true;
  return accepted(*this, call,
                  image_range(*gl_.unpack_buffer, address_of(image.memory), image.layout, gl_.unpack)) &&
         fits_the_wire(call, image.layout.bytes());
}

// A display list keeps the pixels, and so does a record that the server does not know to hold an image.
void Context::prepare_unpacking(const state::CallTraits& call, const Upload& image) {
  if (image.layout.bytes() == 0) return;
  if (call.unpacks && !gl_.open_list)
    return send<call::PixelBufferOffset>(static_cast<uint32_t>(address_of(image.memory)));
  unpacked_store_ =
      gl_.unpack_buffer->lend(contents(*this, *gl_.unpack_buffer, GL_PIXEL_UNPACK_BUFFER).size());
}

bool Context::aim_at_pack_buffer(const char* call, const void* pointer, const state::ImageLayout& layout) {
  const auto range =
      accepted(*this, call, image_range(*gl_.pack_buffer, address_of(pointer), layout, gl_.pack));
  if (!range) return false;
  gl_.pack_buffer->mark_stale(*range);
  send<call::PixelBufferOffset>(static_cast<uint32_t>(range->offset));
  return true;
}

std::optional<const void*> Context::unpacked(const char* call, const void* pointer, size_t bytes) {
  if (!gl_.unpack_buffer || bytes == 0) return pointer;
  const auto lock = lock_shared_objects();
  Buffer& buffer = *gl_.unpack_buffer;
  if (!accepted(*this, call, buffer.check_access({address_of(pointer), bytes}))) return std::nullopt;
  // A copy, which is aligned and which no other thread can take away.
  const wire::Bytes source =
      contents(*this, buffer, GL_PIXEL_UNPACK_BUFFER).subspan(address_of(pointer), bytes);
  unpacked_bytes_.assign(source.begin(), source.end());
  return unpacked_bytes_.data();
}

void Context::pack(const char* call, void* pointer, size_t bytes, const std::function<void(void*)>& write) {
  if (!gl_.pack_buffer) return fits_buffer_size(call, bytes) && pointer ? write(pointer) : void();
  const auto lock = lock_shared_objects();
  Buffer& buffer = *gl_.pack_buffer;
  const ByteRange range{address_of(pointer), bytes};
  if (bytes == 0 || !accepted(*this, call, buffer.check_access(range))) return;
  const wire::Bytes old = contents(*this, buffer, GL_PIXEL_PACK_BUFFER).subspan(range.offset, bytes);
  std::vector<std::byte> aligned(old.begin(), old.end());
  write(aligned.data());
  std::memcpy(buffer.writable(*gl_.renderer, range).data(), aligned.data(), bytes);
  send_range(*this, buffer, GL_PIXEL_PACK_BUFFER, range);
}

}  // namespace telegl::shim
