// Defining, changing and querying the three colour tables (OpenGL 1.5 §3.6.3, §6.1.7).
#include "render-core/state/calls/imaging/entries.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<size_t> table_place(GLenum target) {
  if (target - GL_COLOR_TABLE >= 3) return not_accepted("target", target);
  return target - GL_COLOR_TABLE;
}

ColorTable* find_proxy(Context& gl, GLenum target) {
  return target - GL_PROXY_COLOR_TABLE < 3 ? &gl.imaging.proxy_colors[target - GL_PROXY_COLOR_TABLE]
                                           : nullptr;
}

// It has no entries yet, and may be too large.
Result<ColorTable> describe_table(GLenum internal_format, int width) {
  const ImagingFormat format = TRY(imaging_format(internal_format));
  TRY(require_table_width(width));
  return ColorTable{format, width};
}

// Entries are clamped, and keep exactly the bits that the internal format names.
void write_entries(ColorTable& table, int start, std::span<const Color> entries) {
  for (int channel = 0; channel < 4; ++channel) {
    const int component = table.format.component_for(channel);
    if (component < 0) continue;
    const double maximum = table.format.pixel.fields[component].maximum();
    table.maps[channel].resize(table.width);
    std::ranges::transform(entries, table.maps[channel].begin() + start, [&](const Color& entry) {
      return static_cast<float>(std::round(clamp_to_unit(entry[component]) * maximum) / maximum);
    });
  }
}

Result<> require_range(const ColorTable& table, int start, int count) {
  if (start < 0 || count < 0 || count > table.width - start)
    return invalid_value("{} entries from {} do not fit in a table of {}", count, start, table.width);
  return {};
}

}  // namespace

ImageLayout sizes::table_layout(GLenum target, int width, GLenum format, GLenum type) {
  if (is_imaging_proxy(target) || width > limits::imaging_table_size) return {};
  return image_layout({width, 1}, format, type);
}

int sizes::imaging_parameter_count(GLenum pname) {
  return pname == GL_COLOR_TABLE_SCALE || pname == GL_COLOR_TABLE_BIAS ||
                 pname == GL_CONVOLUTION_FILTER_SCALE || pname == GL_CONVOLUTION_FILTER_BIAS ||
                 pname == GL_CONVOLUTION_BORDER_COLOR
             ? 4
             : 1;
}

Result<> color_table(Context& gl, GLenum target, GLenum internal_format, int width, GLenum format,
                     GLenum type, Pixels pixels) {
  ColorTable* proxy = find_proxy(gl, target);
  const size_t place = proxy ? 0 : TRY(table_place(target));
  ColorTable table = TRY(describe_table(internal_format, width));
  const ImageLayout layout{{width, 1}, TRY(color_format(gl, format, type))};
  if (proxy) {
    *proxy = width <= limits::imaging_table_size ? table : ColorTable{{.name = 0}};
    return {};
  }
  if (width > limits::imaging_table_size) return table_too_large(width);
  write_entries(table, 0, given_entries(gl, layout, pixels, gl.imaging_modes.table_definitions[place]));
  gl.imaging.colors[place] = std::move(table);
  return {};
}

Result<> copy_color_table(Context& gl, GLenum target, GLenum internal_format, int x, int y, int width) {
  const size_t place = TRY(table_place(target));
  ColorTable table = TRY(describe_table(internal_format, width));
  if (width > limits::imaging_table_size) return table_too_large(width);
  write_entries(table, 0,
                TRY(copied_entries(gl, {{x, y}, {width, 1}}, gl.imaging_modes.table_definitions[place])));
  gl.imaging.colors[place] = std::move(table);
  return {};
}

Result<> color_sub_table(Context& gl, GLenum target, int start, int count, GLenum format, GLenum type,
                         Pixels pixels) {
  const size_t place = TRY(table_place(target));
  ColorTable& table = gl.imaging.colors[place];
  const ImageLayout layout{{count, 1}, TRY(color_format(gl, format, type))};
  TRY(require_range(table, start, count));
  if (!pixels.empty())
    write_entries(table, start, given_entries(gl, layout, pixels, gl.imaging_modes.table_definitions[place]));
  return {};
}

Result<> copy_color_sub_table(Context& gl, GLenum target, int start, int x, int y, int width) {
  const size_t place = TRY(table_place(target));
  ColorTable& table = gl.imaging.colors[place];
  TRY(require_range(table, start, width));
  write_entries(table, start,
                TRY(copied_entries(gl, {{x, y}, {width, 1}}, gl.imaging_modes.table_definitions[place])));
  return {};
}

Result<> color_table_parameter(Context& gl, GLenum target, GLenum pname, const Parameters& value) {
  ScaleAndBias& definition = gl.imaging_modes.table_definitions[TRY(table_place(target))];
  if (pname != GL_COLOR_TABLE_SCALE && pname != GL_COLOR_TABLE_BIAS) return not_accepted("pname", pname);
  (pname == GL_COLOR_TABLE_SCALE ? definition.scale : definition.bias) = value.vector();
  return {};
}

Result<ImageLayout> get_color_table(Context& gl, GLenum target, GLenum format, GLenum type) {
  const ColorTable& table = gl.imaging.colors[TRY(table_place(target))];
  std::vector<Color> entries(table.width);
  for (size_t channel = 0; channel < 4; ++channel)
    for (size_t index = 0; index < table.maps[channel].size(); ++index)
      entries[index][channel] = table.maps[channel][index];
  return read_entries(gl, entries, {table.width, 1}, table.format, format, type);
}

Result<Values> get_color_table_parameter(Context& gl, GLenum target, GLenum pname) {
  const ColorTable* table = find_proxy(gl, target);
  if (!table) {
    const size_t place = TRY(table_place(target));
    if (pname == GL_COLOR_TABLE_SCALE) return gl.imaging_modes.table_definitions[place].scale;
    if (pname == GL_COLOR_TABLE_BIAS) return gl.imaging_modes.table_definitions[place].bias;
    table = &gl.imaging.colors[place];
  }
  if (pname == GL_COLOR_TABLE_FORMAT) return table->format.name;
  if (pname == GL_COLOR_TABLE_WIDTH) return table->width;
  if (pname < GL_COLOR_TABLE_RED_SIZE || pname > GL_COLOR_TABLE_INTENSITY_SIZE)
    return not_accepted("pname", pname);
  return component_bits(table->format, pname - GL_COLOR_TABLE_RED_SIZE);
}

}  // namespace telegl::state
