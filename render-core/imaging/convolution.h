// Convolves a column of an image from the bottom up, keeping a ring of as many rows as the filter has.
#pragma once

#include <array>
#include <vector>

#include "render-core/imaging/kernels.h"
#include "render-core/pixels/pipeline.h"
#include "render-core/state/images/imaging.h"

namespace telegl {

class Convolution {
 public:
  // The widest column whose rows fit in a strip, with their neighbours and the rest of a bitmap's byte.
  static constexpr int widest = Strip::capacity - ImagingKernels::step;
  static_assert(widest + limits::filter_size + 7 <= Strip::capacity);

  // `column` is a part of the convolved image. It keeps references to the other arguments.
  Convolution(const Conversion& conversion, const Pipeline& pipeline, const ConstImageView& source,
              const Rect& column);

  void next_row(Strip& result);

 private:
  // A weight that is not zero, and its place in the filter.
  struct Term {
    Point at;
    float weight;
  };
  using Terms = std::array<std::vector<Term>, 4>;

  void choose_terms(int channel);
  // The source pixels under the filter, with the border where they lie outside the image.
  void load_row(int y, Strip& row) const;
  // Replaces the oldest row of the ring.
  void take_row();
  // `rows` is a ring, whose `lowest` row lies under the filter's first.
  void weigh(const Terms& terms, std::span<const Strip> rows, size_t lowest, Strip& result) const;

  const Conversion& conversion_;
  const Imaging& imaging_;
  const Pipeline& pipeline_;
  const ConstImageView& source_;
  size_t width_;
  Point next_;        // The first source pixel of the next row to be taken.
  Terms row_terms_;   // A separable filter's row is applied on the way into the ring,
  Terms ring_terms_;  // and its column, or the whole of another filter, on the way out.
  std::vector<Strip> ring_;
  size_t oldest_ = 0;
  Strip unweighed_{};
};

}  // namespace telegl
