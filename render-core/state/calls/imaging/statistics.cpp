// Defining, reading and resetting the histogram and the minmax table (OpenGL 1.5 §3.6.3, §6.1.9, §6.1.10).
#include "render-core/state/calls/imaging/entries.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> require_target(GLenum target, GLenum wanted) {
  if (target != wanted) return not_accepted("target", target);
  return {};
}

Result<ImagingFormat> statistics_format(GLenum name) {
  const ImagingFormat format = TRY(imaging_format(name));
  if (format.pixel.base == BaseFormat::intensity) return not_accepted("internalformat", name);
  return format;
}

}  // namespace

Result<> histogram(Context& gl, GLenum target, int width, GLenum internal_format, GLboolean sink) {
  if (target != GL_PROXY_HISTOGRAM) TRY(require_target(target, GL_HISTOGRAM));
  TRY(require_table_width(width));
  Histogram table{TRY(statistics_format(internal_format)), width, sink != GL_FALSE};
  if (target == GL_PROXY_HISTOGRAM) {
    gl.imaging.proxy_histogram = width <= limits::imaging_table_size ? table : Histogram{{.name = 0}};
    return {};
  }
  if (width > limits::imaging_table_size) return table_too_large(width);
  table.counts.resize(width);
  gl.imaging.histogram = std::move(table);
  return {};
}

Result<> reset_histogram(Context& gl, GLenum target) {
  TRY(require_target(target, GL_HISTOGRAM));
  std::ranges::fill(gl.imaging.histogram.counts, Histogram::Counts{});
  return {};
}

Result<ImageLayout> get_histogram(Context& gl, GLenum target, GLboolean reset, GLenum format, GLenum type) {
  TRY(require_target(target, GL_HISTOGRAM));
  const Histogram& table = gl.imaging.histogram;
  const ImageLayout layout{{table.width, 1}, TRY(color_format(gl, format, type))};
  if (table.width > 0) gl.renderer->read_counts(table.counts, layout.format.pixel);
  if (reset != GL_FALSE) TRY(reset_histogram(gl, target));
  return layout;
}

Result<Values> get_histogram_parameter(Context& gl, GLenum target, GLenum pname) {
  if (target != GL_PROXY_HISTOGRAM) TRY(require_target(target, GL_HISTOGRAM));
  const Histogram& table = target == GL_HISTOGRAM ? gl.imaging.histogram : gl.imaging.proxy_histogram;
  if (pname == GL_HISTOGRAM_WIDTH) return table.width;
  if (pname == GL_HISTOGRAM_FORMAT) return table.format.name;
  if (pname == GL_HISTOGRAM_SINK) return table.sink;
  if (pname < GL_HISTOGRAM_RED_SIZE || pname > GL_HISTOGRAM_LUMINANCE_SIZE)
    return not_accepted("pname", pname);
  const bool counted = component_bits(table.format, pname - GL_HISTOGRAM_RED_SIZE) > 0;
  return counted ? std::numeric_limits<Histogram::Counts::value_type>::digits : 0;
}

Result<> minmax(Context& gl, GLenum target, GLenum internal_format, GLboolean sink) {
  TRY(require_target(target, GL_MINMAX));
  gl.imaging.minmax = {TRY(statistics_format(internal_format)), sink != GL_FALSE};
  return {};
}

Result<> reset_minmax(Context& gl, GLenum target) {
  TRY(require_target(target, GL_MINMAX));
  gl.imaging.minmax.extremes = {};
  return {};
}

Result<ImageLayout> get_minmax(Context& gl, GLenum target, GLboolean reset, GLenum format, GLenum type) {
  TRY(require_target(target, GL_MINMAX));
  const Minmax& table = gl.imaging.minmax;
  const std::array entries{table.extremes.least, table.extremes.greatest};
  const ImageLayout layout = TRY(read_entries(gl, entries, {2, 1}, table.format, format, type));
  if (reset != GL_FALSE) TRY(reset_minmax(gl, target));
  return layout;
}

Result<Values> get_minmax_parameter(Context& gl, GLenum target, GLenum pname) {
  TRY(require_target(target, GL_MINMAX));
  if (pname == GL_MINMAX_FORMAT) return gl.imaging.minmax.format.name;
  if (pname == GL_MINMAX_SINK) return gl.imaging.minmax.sink;
  return not_accepted("pname", pname);
}

}  // namespace telegl::state
