#include "render-core/state/vertices/vertex_recorder.h"

#include <algorithm>
#include <new>

namespace telegl::state {
namespace {

bool try_resize(std::vector<Vector4>& array, size_t size) noexcept try {
  if (array.size() < size) array.resize(size);
  return true;
} catch (const std::bad_alloc&) {
  return false;
}

}  // namespace

// Independent primitives of one mode carry on the run before them.
void VertexRecorder::begin(PrimitiveMode mode) {
  const uint32_t unit = independent_vertices(mode);
  if (runs_.empty() || runs_.back().mode != mode || unit == 0 || runs_.back().count % unit != 0)
    runs_.push_back({mode, count_, 0});
  open_ = true;
}

void VertexRecorder::end() {
  if (!open_) return;
  close_run();
  open_ = false;
  if (runs_.back().count == 0) runs_.pop_back();
}

void VertexRecorder::close_run() { runs_.back().count = count_ - runs_.back().first; }

bool VertexRecorder::can_cut() const {
  if (!open_) return true;
  const uint32_t unit = independent_vertices(runs_.back().mode);
  return unit != 0 && (count_ - runs_.back().first) % unit == 0;
}

bool VertexRecorder::grow() noexcept {
  const uint32_t capacity = std::max(2 * capacity_, 1024u);
  bool fits = capacity <= limits::vertices_in_primitive && try_resize(arrays_[Attribute::position], capacity);
  for (const Attribute attribute : varying_) fits = fits && try_resize(arrays_[attribute], capacity);
  if (fits) capacity_ = capacity;
  lost_ |= !fits;
  return fits;
}

void VertexRecorder::start_array(Attribute attribute, const Vector4& old) noexcept {
  if (!try_resize(arrays_[attribute], capacity_)) {
    lost_ = true;
    return;
  }
  std::fill_n(arrays_[attribute].begin(), count_, old);
  varying_.insert(attribute);
}

Draw VertexRecorder::draw() {
  if (open_) close_run();
  Draw draw{.runs = runs_, .vertex_count = count_, .varying = varying_};
  draw.varying.insert(Attribute::position);
  for (const Attribute attribute : draw.varying)
    draw.arrays[attribute].data = reinterpret_cast<const std::byte*>(arrays_[attribute].data());
  return draw;
}

void VertexRecorder::clear() {
  count_ = 0;
  varying_ = {};
  if (open_) runs_.front() = {runs_.back().mode, 0, 0};
  runs_.resize(open_ ? 1 : 0);
  // One huge primitive must not cost its memory for good.
  if (capacity_ > 64 * ripe_count) {
    arrays_ = {};
    capacity_ = 0;
  }
}

}  // namespace telegl::state
