// An EGLImage, and pixels that a window system hands to a texture.
#pragma once

#include <memory>
#include <span>
#include <variant>

#include "client-shim/gl/binding.h"

namespace telegl::state {
struct SharedImage;
}

namespace telegl::shim {

// Any thread may use one. The textures and renderbuffers that have its pixels keep them after it is
// destroyed.
class Image {
 public:
  enum class Failure { bad_source, bad_level, already_shared, older_server };

  // GL's calls know it by `handle`. `context` may be current in any thread, or in none.
  static std::variant<std::shared_ptr<Image>, Failure> create(Context& context,
                                                              const wire::ImageSource& source,
                                                              const void* handle);
  // Null if no image has that handle.
  static std::shared_ptr<Image> find(const void* handle);

  Image(std::shared_ptr<Connection> connection, const state::SharedImage& pixels, const void* handle);
  ~Image();
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;

  const std::shared_ptr<Connection>& connection() const { return connection_; }
  const state::SharedImage& pixels() const { return *pixels_; }

 private:
  std::shared_ptr<Connection> connection_;
  std::unique_ptr<const state::SharedImage> pixels_;
  const void* handle_;
};

// Defines level 0 of the calling thread's texture from tight rows of RGB or RGBA bytes, whatever the state of
// unpacking.
void define_texture(uint32_t target, Size size, bool has_alpha, std::span<const uint8_t> bytes);

}  // namespace telegl::shim
