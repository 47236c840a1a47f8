// What selection and feedback gather in place of pixels (OpenGL 1.5 §5.2, §5.3).
#pragma once

#include <vector>

#include "render-core/state/objects/renderer.h"

namespace telegl::state {

enum class RenderMode : GLenum { render = GL_RENDER, select = GL_SELECT, feedback = GL_FEEDBACK };

// The program's buffer, and the values that are bound for it. The server holds those until glRenderMode.
class ResultBuffer {
 public:
  void add(double value);
  // The result of glRenderMode, which is `count` unless there was an overflow, and then the values.
  std::vector<double> take(size_t count);
  size_t used() const { return values_.size(); }

  bool given = false;
  uint64_t address = 0;
  int size = 0;

 private:
  std::vector<double> values_;
  bool overflowed_ = false;
};

class Selection final : public PrimitiveSink {
 public:
  void point(const WindowVertex& vertex) override { hit(vertex.position[2]); }
  void line(const WindowVertex& from, const WindowVertex& to, bool resets_stipple) override;
  void polygon(std::span<const WindowVertex> vertices) override;

  void hit(float depth);
  // Writes a record if anything has been hit. It comes before any change of `names`.
  void close_record();
  // Ends selection. See ResultBuffer::take.
  std::vector<double> take();

  ResultBuffer buffer;
  std::vector<uint32_t> names;

 private:
  size_t records_ = 0;
  float nearest_ = 1;  // Beyond the farthest until there is a hit.
  float farthest_ = 0;
};

class Feedback final : public PrimitiveSink {
 public:
  void point(const WindowVertex& vertex) override { add(GL_POINT_TOKEN, vertex); }
  void line(const WindowVertex& from, const WindowVertex& to, bool resets_stipple) override;
  void polygon(std::span<const WindowVertex> vertices) override;

  void add(GLenum token, const WindowVertex& vertex);

  ResultBuffer buffer;
  GLenum type = GL_2D;
  bool color_indices = false;

 private:
  void add(const WindowVertex& vertex);
};

}  // namespace telegl::state
