#include "render-core/geometry/draw_call.h"

namespace telegl {
namespace {

using state::Attribute;

// So that 16 bytes can be read at any element.
constexpr size_t padding = sizeof(Vector4);

struct Extent {
  uintptr_t begin;
  uintptr_t end;

  Extent(const state::AttributeArray& array, uint32_t vertices)
      : begin(reinterpret_cast<uintptr_t>(array.data)),
        end(begin + size_t{vertices - 1} * array.stride + array.element_bytes()) {}
};

// Arrays that are interleaved are copied together, once.
void copy_arrays(const state::Draw& draw, state::AttributeSet arrays, const DrawCall& call,
                 VertexInput* inputs, Arena& arena) {
  while (arrays.bits != 0) {
    Extent whole(draw.arrays[*arrays], draw.elements_in(draw.arrays[*arrays]));
    state::AttributeSet together;
    for (const Attribute attribute : arrays) {
      const Extent extent(draw.arrays[attribute], draw.elements_in(draw.arrays[attribute]));
      if (extent.begin >= whole.end || extent.end <= whole.begin) continue;
      whole.begin = std::min(whole.begin, extent.begin);
      whole.end = std::max(whole.end, extent.end);
      together.insert(attribute);
    }
    const size_t bytes = whole.end - whole.begin;
    std::byte* copy = arena.allocate(bytes + padding);
    std::memcpy(copy, reinterpret_cast<const void*>(whole.begin), bytes);
    std::memset(copy + bytes, 0, padding);
    for (const Attribute attribute : together) {
      VertexInput& input = inputs[call.places[attribute]];
      input.array.data = copy + (reinterpret_cast<uintptr_t>(input.array.data) - whole.begin);
      input.loadable = draw.elements_in(input.array);
    }
    arrays = arrays - together;
  }
}

const std::byte* copy_indices(const state::Draw& draw, Arena& arena) {
  size_t count = 0;
  for (const state::Run& run : draw.runs) count = std::max(count, size_t{run.first} + run.count);
  return arena.copy<std::byte>({draw.indices.data, count * size_of(draw.indices.type)}).data();
}

uint32_t loadable_vertices(const state::AttributeArray& array, uint32_t vertices) {
  const Extent extent(array, vertices);
  const size_t bytes = extent.end - extent.begin;
  if (bytes < padding) return 0;
  return array.stride == 0 ? vertices : std::min<size_t>((bytes - padding) / array.stride + 1, vertices);
}

}  // namespace

const DrawCall& DrawCall::of(const state::Draw& draw, const state::PerAttribute<Vector4>& current,
                             const GeometryProgram& program, VertexStage stage, Arena& arena) {
  auto& call = arena.make<DrawCall>();
  const size_t count = std::popcount(program.inputs.bits);
  VertexInput* inputs = arena.array<VertexInput>(count).data();
  Vector4* constants = arena.array<Vector4>(count).data();
  for (uint8_t place = 0; const Attribute attribute : program.inputs) {
    if (draw.varying.contains(attribute)) {
      const state::AttributeArray& array = draw.arrays[attribute];
      inputs[place] = {array, loadable_vertices(array, draw.elements_in(array))};
    } else {
      constants[place] = current[attribute];
      inputs[place] = {{.data = reinterpret_cast<const std::byte*>(&constants[place]), .stride = 0},
                       UINT32_MAX};
    }
    call.places[attribute] = place++;
  }
  copy_arrays(draw, (program.inputs & draw.varying) - draw.kept, call, inputs, arena);

  call.program = &program;
  call.stage = stage;
  call.inputs = inputs;
  call.indices = draw.indices;
  if (draw.indices.data && !draw.indices_kept) call.indices.data = copy_indices(draw, arena);
  call.vertex_count = draw.vertex_count;
  call.instance_count = draw.instance_count;
  call.first_vertex = draw.first_vertex;
  call.is_restarted = draw.is_restarted;
  const bool colors_vary =
      stage.shader || program.lights_vertices || draw.varying.contains(Attribute::color) ||
      draw.varying.contains(Attribute::secondary_color) || draw.varying.contains(Attribute::color_index);
  call.varyings =
      program.flat || !colors_vary ? program.varyings.with_flat_colors() : program.varyings.layout;
  return call;
}

}  // namespace telegl
