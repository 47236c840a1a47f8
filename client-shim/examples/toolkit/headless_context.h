// An OpenGL context that needs no display, through EGL.
#pragma once

#include <EGL/egl.h>

#include <stdexcept>
#include <string>
#include <string_view>

#include "client-shim/examples/toolkit/picture.h"

namespace telegl::examples {

// Current on the calling thread for as long as it lives, drawing to an RGBA8 pbuffer.
class HeadlessContext {
 public:
  // Throws std::runtime_error on failure, and unless GL_RENDERER contains `renderer`: libglvnd falls
  // through to another driver without a word.
  HeadlessContext(Size size, std::string_view renderer, bool depth_and_stencil = false);

  const std::string& renderer() const { return renderer_; }

 private:
  struct Connection {
    Connection();
    ~Connection();
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    EGLDisplay display;
  };

  Connection connection_;
  std::string renderer_;
};

// The lower left part of the current context's read buffer, made opaque.
Picture read_picture(Size size);

// An error that GL or EGL has reported.
struct GlError : std::runtime_error {
  GlError(const std::string& text, unsigned code) : std::runtime_error(text), code(code) {}
  unsigned code;
};

// Throws GlError if the current context has recorded an error.
void check_gl(std::string_view doing);

}  // namespace telegl::examples
