// What the calls for colour tables, filters and statistics have in common (OpenGL 1.5 §3.6.3, §6.1.7).
#pragma once

#include <span>
#include <vector>

#include "render-core/state/context/context.h"
#include "render-core/state/context/values.h"

namespace telegl::state {

Result<ImagingFormat> imaging_format(GLenum name);
// Refuses formats that do not hold colours.
Result<ClientFormat> color_format(const Context& gl, GLenum format, GLenum type);
// Of a colour table or a histogram.
Result<> require_table_width(int width);
Refusal table_too_large(int width);

// The pixels of an image, or of a part of the read buffer, scaled and biased but not clamped.
std::vector<Color> given_entries(Context& gl, const ImageLayout& layout, Pixels pixels,
                                 const ScaleAndBias& definition);
Result<std::vector<Color>> copied_entries(Context& gl, const Rect& source, const ScaleAndBias& definition);

// Returns to the program those components of `entries` that their internal format holds (table 6.1).
Result<ImageLayout> read_entries(Context& gl, std::span<const Color> entries, Size size,
                                 const ImagingFormat& held, GLenum format, GLenum type);

// The bits of red, green, blue, alpha, luminance or intensity: `component` counts in that order.
int component_bits(const ImagingFormat& format, GLenum component);

}  // namespace telegl::state
