// Fragments on their way through the stages.
#pragma once

#include "render-core/fragment/fragment_program.h"

namespace telegl {

// As many pixels of one primitive as a vector has lanes: up to four columns, and the rows that this leaves.
// Nothing that is computed for a pixel depends on the shape, so every target draws the same picture.
struct Block {
  const Primitive* primitive;
  int x;
  int y;
  uint64_t coverage;  // 16 bits for each sample, of which one for each lane is used.
};

// Blocks of many primitives go through each stage together, in order, so that a stage's call and its
// choices cost little even for tiny triangles.
struct FragmentQueue {
  // In pixels. More spends less on starting stages, and less leaves more of the first-level cache free.
  static constexpr size_t capacity = 512;

  // A vector for each block, and for each of its components.
  template <size_t Components>
  struct Plane {
    alignas(64) float values[Components * capacity];
  };

  void run(const FragmentProgram& program) {
    has_drawn |= count > 0;
    for (size_t step = 0; step < program.step_count && count > 0; ++step)
      program.steps[step].stage(program, *this, program.steps[step].argument);
    count = 0;
  }

  size_t count = 0;
  bool has_drawn = false;
  uint64_t samples_passed = 0;
  const Vector4* varyings;
  const Vector4* coverage_parameters;
  FragmentImage image;
  Block blocks[capacity + 1];  // One more marks the end.

  // The tests that come before shading drop the blocks that they empty. From here on, blocks keep their
  // places.
  Plane<2> packed;  // The colours, for the stages that take them packed.
  Plane<4> color;
  Plane<4> texels[limits::texture_units];
};

}  // namespace telegl
