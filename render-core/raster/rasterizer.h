// Finds the pixels that primitives cover, and sends them through the fragment stages.
#pragma once

#include "render-core/fragment/fragment_program.h"
#include "render-core/primitives/bins.h"

namespace telegl {

// Primitives that follow each other under one state.
struct PrimitiveBatch {
  const FragmentProgram* program = nullptr;
  std::span<const Primitive> primitives;
  const VaryingLayout* layout = nullptr;
  const Vector4* varyings = nullptr;
  const Vector4* coverage_parameters = nullptr;
  Bins bins;
  FragmentImage image;  // Of a bitmap or a pixel rectangle.
};

// Draws what falls in `tile`, which is one of the batch's.
void rasterize(const PrimitiveBatch& batch, Point tile);

}  // namespace telegl
