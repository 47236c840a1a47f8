// Gathers the vertices of glBegin and glEnd into arrays, so that many primitives make one draw.
#pragma once

#include <utility>
#include <vector>

#include "render-core/state/vertices/vertex.h"

namespace telegl::state {

// An attribute gets an array only once it changes after the first vertex, so most are never copied.
class VertexRecorder {
 public:
  bool empty() const { return runs_.empty(); }
  bool is_open() const { return open_; }
  uint32_t vertex_count() const { return count_; }

  void begin(PrimitiveMode mode);
  void end();

  // To be called while the current value is still `old`.
  void before_change(Attribute attribute, const Vector4& old) {
    if (count_ != 0 && !varying_.contains(attribute)) [[unlikely]]
      start_array(attribute, old);
  }

  // Between begin() and end(). If there is no memory, the vertex is lost and end() is told.
  void add_vertex(const Vector4& position, const PerAttribute<Vector4>& current) {
    if (count_ == capacity_ && !grow()) [[unlikely]]
      return;
    arrays_[Attribute::position][count_] = position;
    for (const Attribute attribute : varying_) arrays_[attribute][count_] = current[attribute];
    ++count_;
  }

  // Whether enough has been gathered, and the open primitive, if any, can be cut here.
  bool ripe() const { return count_ >= ripe_count && can_cut(); }
  // Whether anything has been lost since this was last asked.
  bool take_loss() { return std::exchange(lost_, false); }

  // What has been gathered. It is valid until the next change.
  Draw draw();
  // Forgets it. An open primitive stays open.
  void clear();

 private:
  // More vertices spread a draw's cost thinner. Fewer keep the arrays in the first-level cache.
  static constexpr uint32_t ripe_count = 768;

  bool can_cut() const;
  bool grow() noexcept;
  void start_array(Attribute attribute, const Vector4& old) noexcept;
  void close_run();

  uint32_t count_ = 0;
  uint32_t capacity_ = 0;
  AttributeSet varying_;  // Position aside.
  bool open_ = false;
  bool lost_ = false;
  PerAttribute<std::vector<Vector4>> arrays_;
  std::vector<Run> runs_;
};

}  // namespace telegl::state
