// The one way to sample a texture: from coordinates and their derivatives, wherever those come from.
#pragma once

#include "render-core/sampler/sampler.h"
#include "render-core/vector/plane.h"

namespace telegl {

// A planar sampler takes s and t. Any other takes r too, which for a shadow comparison is the reference.
struct SampleRequests {
  size_t count;  // Of vectors.
  Plane<3> at;
  // How the coordinates change from one pixel to the next, for a sampler that needs derivatives.
  Plane<3> per_column;
  Plane<3> per_row;
  // A bit for each lane whose texel matters. A lane's texel owes nothing to the other lanes.
  uint16_t wanted[most_plane_vectors];
};

// Gives RGBA, as floats or as packed colours. Packed colours cannot be swizzled.
void sample(const Sampler& sampler, const SampleRequests& requests, Plane<4>& texels);
void sample(const Sampler& sampler, const SampleRequests& requests, Plane<2>& packed_texels);

// Either of those, for the kernels.
struct TexelPlanes {
  Plane<4>* floats = nullptr;
  Plane<2>* packed = nullptr;
};

}  // namespace telegl
