#include "server/engine/call_runner.h"

#include <utility>

#include "render-core/state/calls/buffer/pixel_buffers.h"

namespace telegl {
namespace {

using state::ByteRange;
using state::Result;

Result<state::Pixels> unpack(state::Context& gl, uint32_t offset, const state::ImageLayout& layout,
                             std::vector<std::byte>& tight) try {
  const state::Buffer& buffer = *TRY(bound_buffer(gl, GL_PIXEL_UNPACK_BUFFER));
  TRY(image_range(buffer, offset, layout, gl.unpack));
  const std::byte* memory = buffer.bytes().data() + offset;
  const state::ClientImage image(layout, gl.unpack);
  if (const std::byte* start = image.tight_start(memory)) return state::Pixels(start, layout.bytes());
  // Rows that overlap can make it far larger than the buffer.
  if (layout.bytes() > wire::max_payload_bytes) throw std::bad_alloc();
  tight.resize(layout.bytes());
  image.gather(memory, 0, static_cast<int>(layout.bytes() / layout.row_bytes()), tight.data());
  return state::Pixels(tight);
} catch (const std::bad_alloc&) {
  return state::no_memory();
}

Result<> pack(state::Context& gl, uint32_t offset, const state::ImageLayout& layout,
              std::span<const wire::Readback> parts) try {
  state::Buffer& buffer = *TRY(bound_buffer(gl, GL_PIXEL_PACK_BUFFER));
  const ByteRange range = TRY(image_range(buffer, offset, layout, gl.pack));
  std::byte* memory = buffer.writable(*gl.renderer, range).data();
  const state::ClientImage image(layout, gl.pack);
  for (const wire::Readback& part : parts)
    image.scatter(part.rows.get(), {{part.region.x, part.region.y}, {part.region.width, part.region.height}},
                  memory);
  return {};
} catch (const std::bad_alloc&) {
  return state::no_memory();
}

}  // namespace

void CallRunner::deliver(Readback read) {
  if (context) pass_on_warnings(*context->renderer);
  const auto& [corner, size] = read.part;
  wire::Readback pixels{{corner.x, corner.y, size.width, size.height},
                        read.format.row_bytes(size.width),
                        std::move(read.rows),
                        read.format.bytes(),
                        static_cast<uint64_t>(read.format.base)};
  if (packed_parts_) {
    packed_parts_->push_back(std::move(pixels));
  } else {
    replies.readback(std::move(pixels));
  }
}

void CallRunner::pass_on_warnings(state::Renderer& renderer) {
  if (renderer.warnings.empty()) return;
  const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
  for (const std::string& warning : std::exchange(renderer.warnings, {}))
    replies.error("drawing", GL_NO_ERROR, warning, false);
}

bool CallRunner::unpack_image(const char* call, const state::ImageLayout& layout, state::Pixels& pixels,
                              std::vector<std::byte>& tight) {
  const auto offset = std::exchange(context->pixel_buffer_offset, std::nullopt);
  if (!offset || layout.bytes() == 0) return true;
  Result<state::Pixels> unpacked = unpack(*context, *offset, layout, tight);
  if (!unpacked) {
    context->raise(call, *unpacked.take_refusal());
    return false;
  }
  pixels = *unpacked;
  return true;
}

void CallRunner::begin_readback() {
  packed_parts_.reset();
  if (context->pixel_buffer_offset) packed_parts_.emplace();
}

void CallRunner::end_readback(const char* call, const std::optional<state::ImageLayout>& layout) {
  const auto parts = std::exchange(packed_parts_, std::nullopt);
  const auto offset = std::exchange(context->pixel_buffer_offset, std::nullopt);
  if (!parts || !offset || !layout || layout->bytes() == 0) return;
  if (Result<> packed = pack(*context, *offset, *layout, *parts); !packed)
    context->raise(call, *packed.take_refusal());
}

void CallRunner::answer(std::span<const double> values) {
  while (!values.empty()) {
    const size_t count = std::min(values.size(), wire::max_part_bytes / sizeof(double));
    replies.answer(values.first(count));
    values = values.subspan(count);
  }
}

}  // namespace telegl
