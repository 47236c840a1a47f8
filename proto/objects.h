// The things that the wire's messages describe, free of protobuf's types.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

namespace telegl::wire {

using Bytes = std::span<const std::byte>;

// The client picks ids. Zero means none.
using ContextId = uint32_t;
using SurfaceId = uint32_t;
using ImageId = uint32_t;

// The most that a batch, a chunk or one part of a readback holds, before compression.
inline constexpr size_t max_part_bytes = size_t{1} << 20;
// The most that one argument of one call holds.
inline constexpr size_t max_payload_bytes = size_t{1} << 31;

// The size field of a payload that travelled ahead of its batch, in chunks.
inline constexpr uint32_t attached_payload = 0xFFFFFFFF;
// An inline payload starts at a multiple of this from the start of its batch, so it is used in place.
inline constexpr size_t payload_alignment = 8;

// What a surface's red, green and blue are, numbered as Config.Colors.
enum class Colors : uint8_t { rgb8, rgb565, rgb10, rgb16, rgb16f };

// The buffers of a surface.
struct Config {
  bool double_buffered = false;
  uint32_t alpha_bits = 0;    // 0, or what a pixel of `colors` has room for
  uint32_t depth_bits = 0;    // 0 or 24
  uint32_t stencil_bits = 0;  // 0 or 8
  uint32_t accum_bits = 0;    // 0 or 16, a channel
  uint32_t samples = 0;       // 0 or 4
  uint32_t index_bits = 0;    // 0, or 8 for colour indices in place of colours
  Colors colors = Colors::rgb8;
  bool srgb = false;
  bool operator==(const Config&) const = default;
};

struct ContextDescription {
  Config config;
  ContextId share_with = 0;
  uint8_t profile = 0;  // One of CreateContext.Profile.
};

struct SurfaceDescription {
  Config config;
  int32_t width = 0;
  int32_t height = 0;
};

// What a surface is as a texture, numbered as BindTexture.Format.
enum class TextureFormat : uint8_t { none, rgb, rgba };

// The texture image or renderbuffer that an EGLImage is made of. `target` is GL's name for it.
struct ImageSource {
  uint32_t target = 0;
  uint32_t name = 0;
  int32_t level = 0;
  int32_t layer = 0;
};

// The part of the requested image that one part of a readback fills, in tight rows.
struct Region {
  int32_t x = 0;
  int32_t y = 0;
  int32_t width = 0;
  int32_t height = 0;
  bool operator==(const Region&) const = default;
};

// The peer broke the protocol. what() names the cause, and the client session ends.
class ProtocolError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace telegl::wire
