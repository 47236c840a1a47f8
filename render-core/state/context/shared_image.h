// EGLImages: pixels that textures and renderbuffers of any context have in common (EGL 1.5 §3.9,
// OES_EGL_image). Redefining one of them gives it storage of its own, and leaves the others as they are.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

struct SharedImage {
  uint32_t id = 0;
  GLenum internal_format = GL_NONE;
  Size size;
  PixelFormat format;
  std::shared_ptr<Storage> storage;
  int layer = 0;
};

// The last image that was made of that source, or given to it. 0 if there is none, and for a volume, each
// slice of which may make one.
uint32_t image_of_source(SharedObjects& objects, GLenum target, GLuint name, int level);

// `target` is GL_TEXTURE_2D, a cube's face, GL_TEXTURE_3D or GL_RENDERBUFFER. The error is
// GL_INVALID_OPERATION for a level that cannot be shared, and GL_INVALID_VALUE for anything else.
Result<SharedImage> export_image(SharedObjects& objects, uint32_t id, GLenum target, GLuint name, int level,
                                 int layer);

// glEGLImageTargetTexture2DOES and glEGLImageTargetRenderbufferStorageOES.
Result<> import_image(Context& gl, GLenum target, const SharedImage& image);

}  // namespace telegl::state
