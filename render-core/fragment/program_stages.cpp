// Runs a fragment shader on the quads that blocks cover, and gives the blocks its results (OpenGL 2.1 §3.11).
#include "render-core/fragment/stages.h"
#include "render-core/shader/run/compiled_stage.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/fragment/program_stages.cpp"
#include <hwy/foreach_target.h>

#include "render-core/fragment/shader_inputs-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// For each set of a block's quads, where each of its lanes lies among theirs.
alignas(64) constexpr auto places_among_quads = [] {
  std::array<std::array<int32_t, lanes>, 1 << block_quads> table{};
  for (uint32_t present = 0; present < table.size(); ++present)
    for (size_t lane = 0; lane < lanes; ++lane)
      if (const uint32_t own = 1u << quad_of(lane); present & own)
        table[present][lane] = 4 * std::popcount(present & (own - 1)) + static_cast<int>(place_in_quad(lane));
  return table;
}();

HWY_INLINE Floats output_for_block(const ShadedQuads& shaded, size_t output, size_t block) {
  return hn::TableLookupLanes(hn::LoadU(floats, shaded.outputs[output] + size_t{4} * shaded.first[block]),
                              hn::SetTableIndices(floats, places_among_quads[shaded.present[block]].data()));
}

// The last is repeated to fill its vector.
HWY_INLINE size_t list_quads(FragmentQueue& queue, Quad* quads) {
  size_t count = 0;
  for (size_t i = 0, end = queue.count; i < end; ++i) {
    const Block block = queue.blocks[i];
    const uint32_t covered = covered_lanes(block);
    uint32_t present = 0;
    queue.shaded.first[i] = count;
#pragma GCC unroll 4
    for (size_t quad = 0; quad < block_quads; ++quad) {
      quads[count] = {block.primitive, static_cast<uint16_t>(block.x + quad % 2 * 2),
                      static_cast<uint16_t>(block.y + quad / 2 * 2), static_cast<uint16_t>(i),
                      static_cast<uint16_t>(quad)};
      const bool is_covered = (covered & lanes_of_quad(quad)) != 0;
      present |= is_covered << quad;
      count += is_covered;
    }
    queue.shaded.present[i] = present;
  }
  if (count > 0) std::fill_n(quads + count, block_quads - 1, quads[count - 1]);
  return count;
}

void run_shader(const FragmentProgram& program, FragmentQueue& queue, int) {
  Quad quads[plane_lanes / 4 + block_quads];
  const size_t count = list_quads(queue, quads);
  const FragmentShader& shader = *program.shading.shader;
  const size_t first_output = shader.discards       ? fragment_output::discarded
                              : shader.writes_depth ? fragment_output::depth
                                                    : fragment_output::colors,
               end_output = program.shader->stage.routine.outputs.size();

  shader::Invoker invoker(*program.shader);
  for (size_t first = 0; first < count; first += block_quads) {
    if (quads[first].primitive == quads[first + block_quads - 1].primitive)
      ShaderInputs<true>(program, queue, quads + first, invoker.inputs()).interpolate();
    else
      ShaderInputs<false>(program, queue, quads + first, invoker.inputs()).interpolate();
    invoker.run();
    for (size_t output = first_output; output < end_output; ++output)
      hn::Store(as_floats(hn::Load(words, invoker.outputs()[output].lanes.data())), floats,
                queue.shaded.outputs[output] + 4 * first);
  }

  for (size_t i = 0; shader.discards && i < queue.count; ++i)
    queue.blocks[i].coverage &= ~(
        sign_bits(as_integers(output_for_block(queue.shaded, fragment_output::discarded, i))) * every_sample);
  for (size_t i = 0; shader.writes_depth && i < queue.count; ++i)
    hn::Store(output_for_block(queue.shaded, fragment_output::depth, i), floats,
              queue.depths.values + lanes * i);
}

void take_color(const FragmentProgram&, FragmentQueue& queue, int color) {
  Plane<4>& plane = color == fragment_output::second_color ? queue.second_color : queue.color;
  for (size_t i = 0, count = queue.count; i < count; ++i) {
    const auto component = [&](size_t channel) INLINED {
      return output_for_block(queue.shaded, fragment_output::colors + size_t{4} * color + channel, i);
    };
    store({component(red), component(green), component(blue), component(alpha)}, plane, i);
  }
}

const ProgramStages* find_program_stages() {
  static constexpr ProgramStages stages{run_shader, take_color};
  return &stages;
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_program_stages);

const ProgramStages& program_stages() { return *HWY_DYNAMIC_DISPATCH(find_program_stages)(); }

}  // namespace telegl
#endif
