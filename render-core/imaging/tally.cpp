#include "render-core/imaging/tally.h"

#include <algorithm>

#include "render-core/imaging/kernels.h"

namespace telegl {

Tally::Tally(const Imaging& imaging, bool alone)
    : imaging_(imaging), counts_(imaging.histogram && !alone ? imaging.histogram->width : 0) {}

// Luminance, which lies in the first channel, is counted from red.
void Tally::count(const Strip& strip) {
  const ImagingKernels& kernels = imaging_kernels();
  for (int channel = 0; channel < 4; ++channel) {
    if (const Histogram* histogram = imaging_.histogram; histogram && histogram->format.holds(channel)) {
      uint32_t entries[Strip::capacity];
      kernels.find_entries(strip.planes[channel], strip.count, histogram->width - 1, entries);
      Histogram::Counts* counts = counts_.empty() ? histogram->counts.data() : counts_.data();
      for (size_t x = 0; x < strip.count; ++x) ++counts[entries[x]][channel];
    }
    if (imaging_.minmax && imaging_.minmax->format.holds(channel))
      kernels.find_extremes(strip.planes[channel], strip.count, extremes_.least[channel],
                            extremes_.greatest[channel]);
  }
}

void Tally::hand_in() const {
  for (size_t entry = 0; entry < counts_.size(); ++entry)
    for (size_t channel = 0; channel < 4; ++channel)
      imaging_.histogram->counts[entry][channel] += counts_[entry][channel];
  if (!imaging_.minmax) return;
  // Adding zero turns -0 into 0, so it does not matter which of them was met first.
  auto& [least, greatest] = imaging_.minmax->extremes;
  for (size_t channel = 0; channel < 4; ++channel) {
    least[channel] = std::min(least[channel], extremes_.least[channel]) + 0.0F;
    greatest[channel] = std::max(greatest[channel], extremes_.greatest[channel]) + 0.0F;
  }
}

}  // namespace telegl
