// What the calls that describe vertex arrays have in common, and which arrays a draw reads.
#pragma once

#include "render-core/state/context/context.h"

namespace telegl::state {

// `normalized` is for a generic attribute.
Result<> set_array(Context& gl, Attribute attribute, int size, GLenum type, int stride, uint64_t address,
                   bool normalized = false);

// If not, glDrawArrays and its kin draw nothing.
bool arrays_make_vertices(const Context& gl);

// The enabled arrays that the vertex stage reads. Programs leave others enabled, with stale pointers.
AttributeSet arrays_to_draw(const Context& gl);

// Refuses an index that is too high.
Result<Attribute> generic_attribute_at(GLuint index);

}  // namespace telegl::state
