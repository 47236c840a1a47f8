// What the calls that describe vertex arrays have in common, and which arrays a draw reads.
#pragma once

#include "render-core/state/context/context.h"
#include "render-core/state/wire/array_layouts.h"

namespace telegl::state {

Result<> set_array(Context& gl, Attribute attribute, const ArrayFormat& format, int stride, uint64_t address);

// The core profile has no default one.
Result<> require_array_object(const Context& gl);

// If not, glDrawArrays and its kin draw nothing.
bool arrays_make_vertices(const Context& gl);

// The enabled arrays that the vertex stage reads. Programs leave others enabled, with stale pointers.
AttributeSet arrays_to_draw(const Context& gl);

// Refuses an index that is too high.
Result<Attribute> generic_attribute_at(GLuint index);

}  // namespace telegl::state
