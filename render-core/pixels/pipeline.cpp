#include "render-core/pixels/pipeline.h"

#include <algorithm>

#include "render-core/pixels/color_stages.h"
#include "render-core/pixels/field_stages.h"
#include "render-core/pixels/index_stages.h"
#include "render-core/state/images/imaging.h"

namespace telegl {

Pipeline::Pipeline(const Conversion& conversion)
    : conversion_(conversion),
      load_(choose_loader(conversion.source)),
      store_(choose_storer(conversion.destination)) {
  if (conversion.kind == GroupKind::index)
    append_index_stages();
  else if (conversion.preserves_fields())
    append(fill_absent_fields);
  else if (conversion.kind == GroupKind::integer_color)
    append(convert_integers);
  else
    append_color_stages();
}

void Pipeline::append_index_stages() {
  const bool only_masks =
      conversion_.preserves_values() && !conversion_.has_floats() && is_unsigned(conversion_.source.numeric);
  if (!only_masks) append(transform_indices);
}

// In the order of figure 3.7.
void Pipeline::append_color_stages() {
  const ColorStages& stages = color_stages();
  if (conversion_.preserves_values() && !conversion_.has_floats() && !conversion_.keeps_negatives) {
    append(stages.rescale);
    return;
  }
  if (conversion_.kind == GroupKind::index_to_color) {
    append(look_up_colors);
  } else {
    append(stages.normalize);
    if (conversion_.scales) append(stages.scale_and_bias);
    if (conversion_.color_maps) append(stages.map_colors);
  }
  if (conversion_.imaging) append_imaging_stages(*conversion_.imaging);
  if (conversion_.sums_luminance) append(stages.sum_luminance);
  append(conversion_.keeps_negatives ? encode_fields : stages.quantize);
}

void Pipeline::append_imaging_stages(const Imaging& imaging) {
  const ColorStages& stages = color_stages();
  const auto append_table = [&](TablePlace place) {
    if (imaging.tables[place]) append(stages.color_tables[place]);
  };
  append_table(before_convolution);
  adjusting_stage_ = stage_count_;
  if (imaging.post_convolution) append(stages.post_convolution);
  append_table(after_convolution);
  if (imaging.matrix) append(stages.color_matrix);
  if (imaging.post_matrix) append(stages.post_matrix);
  append_table(after_color_matrix);
  storing_stage_ = stage_count_;
}

void Pipeline::run_stages(size_t first, size_t end, Strip& strip) const {
  for (size_t stage = first; stage < end; ++stage) stages_[stage](conversion_, strip);
}

void Pipeline::load(const std::byte* pixels, Strip& strip) const {
  load_(conversion_.source, pixels, strip);
  run_stages(0, adjusting_stage_, strip);
}

void Pipeline::store(Strip& strip, std::byte* pixels) const {
  run_stages(storing_stage_, stage_count_, strip);
  store_(conversion_.destination, strip, pixels);
}

void Pipeline::run(const ConstImageView& source, const ImageView& destination) const {
  Strip strip;
  const auto width = static_cast<size_t>(source.size.width);
  for (int y = 0; y < source.size.height; ++y) {
    for (size_t x = 0; x < width; x += Strip::capacity) {
      strip.count = std::min(Strip::capacity, width - x);
      load(source.row(y) + x * source.format.bits / 8, strip);
      adjust(strip);
      store(strip, destination.row(y) + x * destination.format.bits / 8);
    }
  }
}

}  // namespace telegl
