// Whatever a server may send, through the shim's decoders and into a program's buffers, which it must not
// leave.
#include "client-shim/connection/followers.h"
#include "client-shim/gl/receivers.h"
#include "proto/compression.h"
#include "render-core/state/handlers.h"
#include "tests/fuzz/choices.h"

namespace telegl::fuzz {
namespace {

namespace v1 = shim::v1;

// Copies what has changed, as a window does.
struct Screen final : shim::FrameReceiver {
  Screen(wire::FrameFormat format, Size size)
      : pixel_bytes(wire::frame_pixel_bytes(format)),
        row_bytes(wire::frame_row_bytes(format, size.width)),
        size(size) {}

  void changed(const wire::Region& part, const std::byte* rows) override {
    require(Rect{{}, size}.contains({{part.x, part.y}, {part.width, part.height}}),
            "a change lies in its frame");
    for (int y = 0; y < part.height; ++y)
      std::copy_n(rows + y * row_bytes + part.x * pixel_bytes, part.width * pixel_bytes,
                  &pixels[(part.y + y) * row_bytes + part.x * pixel_bytes]);
  }
  void end(bool) override {}

  size_t pixel_bytes, row_bytes;
  Size size;
  std::vector<std::byte> pixels = std::vector<std::byte>(row_bytes * size.height);
};

// Close to what is due for an image of `size`.
v1::ServerMessage choose_reply(Choices& choices, Size size, size_t row_bytes) {
  v1::ServerMessage message;
  if (choices.one_in(16)) {
    v1::parse(choices.bytes(choices.below(100)), message);
    return message;
  }
  if (choices.one_in(6)) {
    for (int count = choices.below(8); count > 0; --count)
      message.mutable_answer()->add_values(choices.number<double>());
    return message;
  }
  const auto nearly = [&](size_t due) {
    return static_cast<uint32_t>(choices.one_in(12) ? choices.number<uint32_t>() : due);
  };
  v1::ReadbackPart& part = *message.mutable_readback();
  part.set_x(nearly(0)), part.set_y(nearly(0)), part.set_width(nearly(size.width)),
      part.set_height(nearly(size.height));
  uint32_t bytes = row_bytes * part.height(), changed_area = 0;
  for (int count = choices.below(3); count > 0; --count) {
    const uint32_t width = nearly(1 + choices.below(size.width)),
                   height = nearly(1 + choices.below(size.height));
    for (const uint32_t number : {nearly(0), nearly(0), width, height}) part.add_changes(number);
    changed_area += width * height;
  }
  if (choices.one_in(3)) {
    v1::Tiles& tiles = *part.mutable_tiles();
    tiles.set_canvas(nearly(0)), tiles.set_fresh(choices.one_in(2)), tiles.set_last(!choices.one_in(4));
    tiles.set_row_bytes(nearly(row_bytes)), tiles.set_unit(nearly(1 + choices.below(4)));
    bytes = changed_area * tiles.unit();
  } else if (choices.one_in(3)) {
    part.mutable_shared()->set_offset(nearly(64)), part.mutable_shared()->set_size(nearly(bytes));
  }
  message.set_data(choices.filler(nearly(bytes) % 20'000));
  if (auto packed =
          choices.one_in(8) ? wire::compress(std::as_bytes(std::span(message.data()))) : std::nullopt) {
    message.set_decompressed_size(nearly(message.data().size()));
    message.set_data(*packed);
  }
  return message;
}

using Taker = std::function<void(const shim::Reply&)>;

void feed(shim::ReplyDecoder& decoder, Choices& choices, Size size, size_t row_bytes, const Taker& take) {
  const std::vector<std::byte> buffer(choices.one_in(4) ? 0 : row_bytes * size.height);
  for (int count = 1 + choices.one_in(4); count > 0; --count) {
    const v1::ServerMessage message = choose_reply(choices, size, row_bytes);
    if (const auto reply = decoder.decode(message, {64, buffer})) take(*reply);
  }
}

void try_frame(shim::ReplyDecoder& decoder, Choices& choices, Size size) {
  const auto format = static_cast<wire::FrameFormat>(choices.below(5));
  const auto screen = std::make_shared<Screen>(format, size);
  shim::FrameChecker checker({{.format = format}, size.width, size.height, screen, choices.one_in(2)});
  feed(decoder, choices, size, screen->row_bytes, [&](const shim::Reply& reply) { checker.reply(reply); });
}

void try_pixels(shim::ReplyDecoder& decoder, Choices& choices, Size size) {
  const auto [format, type] = choices.among<std::pair<GLenum, GLenum>>(
      {{GL_RGBA, GL_UNSIGNED_BYTE}, {GL_RGB, GL_SHORT}, {GL_STENCIL_INDEX, GL_BITMAP}, {GL_ALPHA, GL_FLOAT}});
  const state::ImageLayout layout = state::sizes::image_layout(size, format, type);
  const state::PixelStore store{choices.one_in(2), choices.one_in(2), choices.below(30),
                                choices.below(3),  choices.below(9),  1 << choices.below(4)};
  std::vector<std::byte> memory(state::ClientImage(layout, store).extent());
  shim::PixelReceiver receiver(memory.data(), layout, store);
  feed(decoder, choices, size, layout.row_bytes(),
       [&](const shim::Reply& reply) { shim::CallWaiter(receiver).reply(reply); });
}

template <class T>
void try_values(shim::ReplyDecoder& decoder, Choices& choices, Size size) {
  std::vector<T> buffer(size.width);
  shim::RenderModeReceiver<T> receiver(buffer);
  feed(decoder, choices, size, 1, [&](const shim::Reply& reply) { shim::CallWaiter(receiver).reply(reply); });
  require(receiver.result() <= size.width, "a program is not told to read past its buffer");
}

}  // namespace

void try_input(Choices& choices) {
  shim::ReplyDecoder decoder;
  const Size size{1 + choices.below(24), 1 + choices.below(12)};
  for (int exchanges = 0; exchanges < 16 && !choices.exhausted(); ++exchanges) {
    try {
      choices.among({try_frame, try_frame, try_pixels, try_pixels, try_values<uint32_t>, try_values<float>})(
          decoder, choices, size);
    } catch (const wire::ProtocolError&) {
      decoder = {};  // As on a new connection.
    }
  }
}

}  // namespace telegl::fuzz
