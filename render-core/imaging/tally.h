// One thread's share of the histogram and the extremes of a transfer (OpenGL 1.5 §3.6.5).
#pragma once

#include <vector>

#include "render-core/pixels/strip.h"
#include "render-core/state/images/imaging.h"

namespace telegl {

class Tally {
 public:
  // One that is `alone` counts straight into the histogram, which may be far larger than the image.
  Tally(const Imaging& imaging, bool alone);

  void count(const Strip& strip);
  // Adds it to the context's statistics. The order of the shares makes no difference.
  void hand_in() const;

 private:
  const Imaging& imaging_;
  std::vector<Histogram::Counts> counts_;  // Empty if it is alone.
  Extremes extremes_;
};

}  // namespace telegl
