// Shorthand for the configs, contexts and drawables of GLX tests.
#pragma once

#include "x_server.h"

#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>

#define GLX_FUNCTION(name) \
  reinterpret_cast<decltype(&(name))>(glXGetProcAddress(reinterpret_cast<const GLubyte*>(#name)))

namespace telegl::test {

// From the first error of the extension.
enum GlxError {
  bad_context_state = 1,
  bad_drawable = 2,
  bad_fbconfig = 9,
  bad_pbuffer = 10,
  bad_profile = 13
};

inline GLint integer(GLenum name) {
  GLint value = -1;
  glGetIntegerv(name, &value);
  return value;
}

class Glx : public XTest {
 protected:
  GLXFBConfig choose(std::vector<int> attributes) const {
    attributes.push_back(None);
    int count = 0;
    GLXFBConfig* configs = glXChooseFBConfig(display, 0, attributes.data(), &count);
    GLXFBConfig first = count > 0 ? configs[0] : nullptr;
    XFree(configs);
    return first;
  }

  int attribute(GLXFBConfig of, int name) const {
    int value = -1;
    EXPECT_EQ(glXGetFBConfigAttrib(display, of, name, &value), Success);
    return value;
  }

  unsigned query(GLXDrawable drawable, int name) const {
    unsigned value = 12345;
    glXQueryDrawable(display, drawable, name, &value);
    return value;
  }

  GLXContext make_context() const {
    return glXCreateNewContext(display, config, GLX_RGBA_TYPE, nullptr, True);
  }

  GLXPbuffer make_pbuffer(int width, int height) const {
    const int attributes[] = {GLX_PBUFFER_WIDTH, width, GLX_PBUFFER_HEIGHT, height, None};
    return glXCreatePbuffer(display, config, attributes);
  }

  // Also checks that GL calls now reach telegl.
  GLXContext bind(GLXDrawable drawable) const {
    GLXContext context = make_context();
    EXPECT_TRUE(glXMakeCurrent(display, drawable, context));
    EXPECT_STREQ(reinterpret_cast<const char*>(glGetString(GL_RENDERER)), "telegl");
    return context;
  }

  Window bound_window(int width = 33, int height = 20) const {
    const Window window = make_window(attribute(config, GLX_VISUAL_ID), width, height);
    bind(window);
    return window;
  }

  int code_of(GlxError error) const {
    int first_error = 0;
    EXPECT_TRUE(glXQueryExtension(display, &first_error, nullptr));
    return first_error + error;
  }

  GLXFBConfig config = choose({GLX_DOUBLEBUFFER, True});
};

}  // namespace telegl::test
