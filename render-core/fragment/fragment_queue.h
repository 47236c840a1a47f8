// Fragments on their way through the stages.
#pragma once

#include "render-core/fragment/fragment_program.h"
#include "render-core/sampler/sampling.h"

namespace telegl {

// As many pixels of one primitive as a vector has lanes, in whole quads (see vector/quads-inl.h).
// Nothing that is computed for a pixel depends on the shape, so every target draws the same picture.
struct Block {
  const Primitive* primitive;
  int x;
  int y;
  uint64_t coverage;  // 16 bits for each sample, of which one for each lane is used.
};

// A fragment shader's outputs. It runs only on the quads that cover something, which lie here one after
// another.
struct ShadedQuads {
  // The padding also keeps the outputs out of each other's cache sets.
  alignas(64) float outputs[fragment_output::most][plane_lanes + 16];
  // For each block, its first here, and a bit for each of its own that is here.
  uint8_t first[most_plane_vectors];
  uint8_t present[most_plane_vectors];
};

// Blocks of many primitives go through each stage together, in order, so that a stage's call and its
// choices cost little even for tiny triangles.
struct FragmentQueue {
  void run(const FragmentProgram& program) {
    has_drawn |= count > 0;
    for (const auto& [stage, argument] : program.routine.steps())
      if (count > 0) stage(program, *this, argument);
    count = 0;
  }

  size_t count = 0;
  bool has_drawn = false;
  uint64_t samples_passed = 0;
  VaryingLayout layout;
  const Vector4* varyings;
  const Vector4* coverage_parameters;
  FragmentImage image;
  Block blocks[most_plane_vectors + 1];  // One more marks the end.

  // The tests that come before shading drop the blocks that they empty. From here on, blocks keep their
  // places.
  Plane<2> packed;  // The colours, for the stages that take them packed.
  Plane<2> packed_texels;
  SampleRequests requests;
  Plane<4> color;
  Plane<4> second_color;
  Plane<4> texels[limits::texture_units];
  ShadedQuads shaded;
  Plane<1> depths;  // From a shader.
};

}  // namespace telegl
