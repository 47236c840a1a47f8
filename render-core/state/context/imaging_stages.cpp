// Finds which stages of the imaging subset an image meets (OpenGL 1.5 §3.6.5).
#include "render-core/state/context/context.h"

namespace telegl::state {

namespace {

const ScaleAndBias* unless_identity(const ScaleAndBias& step) {
  return step == ScaleAndBias{} ? nullptr : &step;
}

}  // namespace

Imaging imaging_of(const Context& gl, int dimensions) {
  const ImagingModes& modes = gl.imaging_modes;
  const ImagingTables& tables = gl.imaging;
  Imaging imaging;
  for (size_t place = 0; place < imaging.tables.size(); ++place)
    if (modes.tables_enabled[place] && tables.colors[place].width > 0)
      imaging.tables[place] = &tables.colors[place];

  const FilterKind kind = dimensions == 1                         ? filter_1d
                          : modes.convolutions[filter_2d].enabled ? filter_2d
                                                                  : separable_filter;
  if (dimensions < 3 && modes.convolutions[kind].enabled && !tables.filters[kind].size.empty()) {
    imaging.filter = &tables.filters[kind];
    imaging.separable = kind == separable_filter;
    imaging.convolution = modes.convolutions[kind];
    imaging.post_convolution = unless_identity(modes.post_convolution);
  }

  if (tables.matrices.top != Matrix{}) imaging.matrix = &tables.matrices.top;
  imaging.post_matrix = unless_identity(modes.post_matrix);
  if (modes.histogram_enabled && tables.histogram.width > 0) imaging.histogram = &tables.histogram;
  if (modes.minmax_enabled && !imaging.sinks()) imaging.minmax = &tables.minmax;
  return imaging;
}

}  // namespace telegl::state
