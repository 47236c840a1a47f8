// Every fragment stage, for the current vector target.
#pragma once

#include "render-core/fragment/fragment_program.h"

namespace telegl {

// OpenGL 1.5 §3.3 to §3.5: what stipples and antialiasing leave of a primitive.
struct CoverageStages {
  FragmentStage apply_coverage_rules;
  FragmentStage apply_coverage;          // §3.12
  FragmentStage multisample_operations;  // §4.1.3
};
const CoverageStages& coverage_stages();

// §3.9, §3.10 and the varyings that they start from.
struct ShadingStages {
  FragmentStage interpolate_colors;
  FragmentStage load_image_colors;
  FragmentStage swizzle_texels;
  FragmentStage combine_textures;
  FragmentStage add_secondary_color;
  FragmentStage apply_fog;
};
const ShadingStages& shading_stages();

// Stages for colours in 16 bits a channel, and for the blending that is most used (see blends_packed).
struct PackedStages {
  FragmentStage interpolate;
  FragmentStage unpack;
  FragmentStage pack;
  FragmentStage write[2][2];                 // By whether there are several samples, and whether it blends.
  FragmentStage test_shade_and_write[2][2];  // By whether it tests depths, and whether it blends.
};
const PackedStages& packed_stages();

// §3.8. It leaves texels for the combiners, or if the program needs none, applies them to the packed colours.
FragmentStage choose_texture_stage(const Sampler& sampler);

// §4.1.4 to §4.1.7.
struct TestStages {
  FragmentStage test_alpha;
  FragmentStage count_samples;
};
const TestStages& test_stages();
// An early one drops the blocks that it empties, which only a stage before shading may do.
FragmentStage choose_depth_stencil_stage(const FragmentProgram& program, bool early);

// §4.1.8 to §4.2.2, for one colour buffer.
FragmentStage choose_output_stage(const FragmentProgram& program, const RenderTarget& buffer);

}  // namespace telegl
