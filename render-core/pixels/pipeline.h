// The general way to convert pixels: a loader, a list of stages and a storer, run over strips.
#pragma once

#include "render-core/pixels/strip.h"

namespace telegl {

class Pipeline {
 public:
  // Keeps a reference to `conversion`.
  explicit Pipeline(const Conversion& conversion);

  void run(const ConstImageView& source, const ImageView& destination) const;

 private:
  void append(Stage stage) { stages_.at(stage_count_++) = stage; }
  void append_index_stages();
  void append_color_stages();

  const Conversion& conversion_;
  Loader load_;
  std::array<Stage, 8> stages_{};
  size_t stage_count_ = 0;
  Storer store_;
};

}  // namespace telegl
