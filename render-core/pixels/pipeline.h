// The general way to convert pixels: a loader, a list of stages and a storer, run over strips.
#pragma once

#include "render-core/pixels/strip.h"

namespace telegl {

class Pipeline {
 public:
  // Keeps a reference to `conversion`.
  explicit Pipeline(const Conversion& conversion);

  void run(const ConstImageView& source, const ImageView& destination) const;

  // run() in three parts, for a strip whose count is set. A convolution comes after the first, and statistics
  // after the second.
  void load(const std::byte* pixels, Strip& strip) const;
  void adjust(Strip& strip) const { run_stages(adjusting_stage_, storing_stage_, strip); }
  void store(Strip& strip, std::byte* pixels) const;

 private:
  void append(Stage stage) { stages_.at(stage_count_++) = stage; }
  void append_index_stages();
  void append_color_stages();
  void append_imaging_stages(const Imaging& imaging);
  void run_stages(size_t first, size_t end, Strip& strip) const;

  const Conversion& conversion_;
  Loader load_;
  std::array<Stage, 12> stages_{};
  size_t stage_count_ = 0;
  size_t adjusting_stage_ = 0;  // The first of the second part,
  size_t storing_stage_ = 0;    // and of the third.
  Storer store_;
};

}  // namespace telegl
