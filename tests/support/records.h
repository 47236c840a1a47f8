// Batch records written out from docs/protocol.md, apart from the generated encoder. The opcodes are
// literal, so renumbering the call table fails the tests that use them.
#pragma once

#include <GL/gl.h>

#include <cstdint>
#include <random>
#include <string>

namespace telegl::test::records {

template <class... Numbers>
std::string record(uint16_t opcode, Numbers... arguments) {
  std::string bytes(reinterpret_cast<const char*>(&opcode), sizeof opcode);
  (bytes.append(reinterpret_cast<const char*>(&arguments), sizeof arguments), ...);
  return bytes;
}

// The byte count of a payload that came in chunks.
inline constexpr uint32_t attached = 0xFFFFFFFF;

inline std::string enable(GLenum capability) { return record(7, capability); }
inline std::string finish() { return record(10); }

// Two calls.
inline std::string clear_to(uint8_t red) {
  return record(12, red / 255.0F, 0.0F, 0.0F, 1.0F) + record(11, GL_COLOR_BUFFER_BIT);
}
// What they leave in each pixel.
inline std::string cleared_pixel(uint8_t red) { return {static_cast<char>(red), 0, 0, '\xff'}; }

inline std::string read_pixels(int width, int height) {
  return record(55, 0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE);
}

// `payload` is `attached`, or 0 for a null pointer.
inline std::string tex_image(int size, uint32_t payload) {
  return record(70, GL_TEXTURE_2D, 0, GL_RGBA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, payload);
}
inline std::string get_tex_image() { return record(77, GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE); }

inline std::string repeated(const std::string& bytes, size_t count) {
  std::string result;
  result.reserve(bytes.size() * count);
  while (count-- > 0) result += bytes;
  return result;
}

inline std::string noise(size_t size, uint64_t seed = 1) {
  std::mt19937_64 random(seed);
  std::string bytes;
  bytes.reserve(size + sizeof(uint64_t));
  while (bytes.size() < size) {
    const uint64_t word = random();
    bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace telegl::test::records
