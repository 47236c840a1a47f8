// The entry points with two images, a row and a column, which travel as a record each.
#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"

namespace telegl::shim::entry {

void SeparableFilter2D(GLenum target, GLenum internalformat, GLsizei width, GLsizei height, GLenum format,
                       GLenum type, const void* row, const void* column) {
  Context* context = Context::current();
  const auto submit = [&](uint32_t part, const void* weights, int count) {
    return context->submit<state::call::SeparableFilter2D>(
        target, internalformat, width, height, format, type, part,
        Upload{weights, state::filter_layout({count, 1}, format, type)});
  };
  if (context && submit(0, row, width)) submit(1, column, height);
}

void GetSeparableFilter(GLenum target, GLenum format, GLenum type, void* row, void* column, void* /*span*/) {
  Context* context = Context::current();
  if (!context) return;
  context->read_back<state::call::GetSeparableFilter>(row, target, format, type, uint32_t{0});
  context->read_back<state::call::GetSeparableFilter>(column, target, format, type, uint32_t{1});
}

}  // namespace telegl::shim::entry
