// ARB_robustness: the reset status, and reads that are told the size of the program's buffer.
#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"

namespace telegl::shim::entry {
namespace {

// Makes the plain call, which refuses to write more than `size` bytes of the program's memory.
void bounded(GLsizei size, auto plain_call, auto... arguments) {
  Context* context = Context::current();
  if (!context) return;
  context->set_buffer_size(std::max(size, 0));
  plain_call(arguments...);
  context->set_buffer_size(SIZE_MAX);
}

}  // namespace

// The reset is over as soon as it has been reported: a new context makes a new connection.
GLenum GetGraphicsResetStatusARB() {
  Context* context = Context::current();
  return context && context->gl().reports_resets && context->take_reset() ? GL_UNKNOWN_CONTEXT_RESET
                                                                          : GL_NO_ERROR;
}

void ReadnPixels(GLint x, GLint y, GLsizei width, GLsizei height, GLenum format, GLenum type, GLsizei size,
                 void* data) {
  bounded(size, ReadPixels, x, y, width, height, format, type, data);
}
void GetnTexImageARB(GLenum target, GLint level, GLenum format, GLenum type, GLsizei size, void* image) {
  bounded(size, GetTexImage, target, level, format, type, image);
}
void GetnCompressedTexImageARB(GLenum target, GLint level, GLsizei size, void* image) {
  bounded(size, GetCompressedTexImage, target, level, image);
}
void GetnPolygonStippleARB(GLsizei size, GLubyte* pattern) { bounded(size, GetPolygonStipple, pattern); }

void GetnMapdvARB(GLenum target, GLenum query, GLsizei size, GLdouble* values) {
  bounded(size, GetMapdv, target, query, values);
}
void GetnMapfvARB(GLenum target, GLenum query, GLsizei size, GLfloat* values) {
  bounded(size, GetMapfv, target, query, values);
}
void GetnMapivARB(GLenum target, GLenum query, GLsizei size, GLint* values) {
  bounded(size, GetMapiv, target, query, values);
}

void GetnPixelMapfvARB(GLenum map, GLsizei size, GLfloat* values) {
  bounded(size, GetPixelMapfv, map, values);
}
void GetnPixelMapuivARB(GLenum map, GLsizei size, GLuint* values) {
  bounded(size, GetPixelMapuiv, map, values);
}
void GetnPixelMapusvARB(GLenum map, GLsizei size, GLushort* values) {
  bounded(size, GetPixelMapusv, map, values);
}

void GetnUniformfvARB(GLuint program, GLint location, GLsizei size, GLfloat* values) {
  bounded(size, GetUniformfv, program, location, values);
}
void GetnUniformuivARB(GLuint program, GLint location, GLsizei size, GLuint* values) {
  bounded(size, GetUniformuiv, program, location, values);
}
void GetnUniformivARB(GLuint program, GLint location, GLsizei size, GLint* values) {
  bounded(size, GetUniformiv, program, location, values);
}

}  // namespace telegl::shim::entry
