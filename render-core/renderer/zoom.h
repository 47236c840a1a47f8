// Which window pixels the pixels of a zoomed rectangle cover, along one axis (OpenGL 1.5 §3.6.4).
#pragma once

#include <algorithm>
#include <cmath>

namespace telegl {

// Source pixel n reaches from start + factor * n to start + factor * (n + 1), and covers the window
// pixels whose centres lie inside that or on its lower end.
class ZoomAxis {
 public:
  // Covers only window pixels from `low` up to `high`, which is not included.
  ZoomAxis(double start, double factor, int count, int low, int high)
      : start_(start), factor_(factor), count_(count) {
    const double far = start + factor * count;
    if (!std::isfinite(far)) return;
    const auto first_from = [&](double edge) {
      return static_cast<int>(std::clamp<double>(std::ceil(edge - 0.5), low, high));
    };
    first_ = first_from(std::min(start, far));
    size_ = first_from(std::max(start, far)) - first_;
  }

  int first() const { return first_; }
  int size() const { return size_; }

  // The source pixel that covers a window pixel in the covered range.
  int source(int window) const {
    const double position = (window + 0.5 - start_) / factor_;
    return static_cast<int>(
        std::clamp<double>(factor_ > 0 ? std::floor(position) : std::ceil(position) - 1, 0, count_ - 1));
  }

 private:
  double start_;
  double factor_;
  int count_;
  int first_ = 0;
  int size_ = 0;
};

}  // namespace telegl
