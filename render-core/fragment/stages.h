// Every fragment stage, for the current vector target.
#pragma once

#include "render-core/fragment/fragment_program.h"

namespace telegl {

// OpenGL 1.5 §3.3 to §3.5: what stipples and antialiasing leave of a primitive.
struct CoverageStages {
  FragmentStage apply_coverage_rules;
  FragmentStage apply_coverage;  // §3.12
  FragmentStage mask_samples;    // §4.1.3
  FragmentStage set_alpha_to_one;
};
const CoverageStages& coverage_stages();

// §3.9, §3.10 and the varyings that they start from.
struct ShadingStages {
  FragmentStage interpolate_colors;
  FragmentStage load_image_colors;
  FragmentStage combine_textures;
  FragmentStage add_secondary_color;
  FragmentStage apply_fog;
};
const ShadingStages& shading_stages();

// OpenGL 2.1 §3.11.
struct ProgramStages {
  FragmentStage run_shader;
  FragmentStage take_color;  // Makes one of the shader's colours the fragments' own, or their second.
};
const ProgramStages& program_stages();

// Stages for colours in 16 bits a channel, and for the usual blending.
struct PackedStages {
  FragmentStage interpolate;
  FragmentStage unpack;
  FragmentStage pack;
  FragmentStage write[2][2];                 // By whether there are several samples, and whether it blends.
  FragmentStage test_shade_and_write[2][2];  // By whether it tests depths, and whether it blends.
};
const PackedStages& packed_stages();

// §3.8, for one texture unit.
struct TextureStages {
  FragmentStage sample_for_combiners;
  FragmentStage sample_and_apply;  // To the packed colours, by the unit's simple forms.
};
const TextureStages& texture_stages();

// §4.1.4 to §4.1.7.
struct TestStages {
  FragmentStage test_alpha;
  FragmentStage count_samples;
};
const TestStages& test_stages();
// An early depth test that writes nothing.
FragmentStage choose_rejecting_stage(const FragmentKey& key);
// An early one drops the blocks that it empties, which only a stage before shading may do.
FragmentStage choose_depth_stencil_stage(const FragmentKey& key, bool early);

// §4.1.8 to §4.2.2, for one colour buffer.
struct OutputStages {
  FragmentStage write_bytes;  // RGBA8 and RGB8, with any blending.
  // These take any operation.
  FragmentStage write_common[common_color_formats.size()];
  FragmentStage write_any[5];  // By the logarithm of a pixel's bytes.
};
const OutputStages& output_stages();

}  // namespace telegl
