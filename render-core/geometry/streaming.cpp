#include "render-core/geometry/streaming.h"

#include <algorithm>
#include <bit>

#include "render-core/geometry/vertex_shader.h"
#include "render-core/shader/run/compiled_stage.h"

namespace telegl {
namespace {

// How far to turn a triangle so that its provoking vertex comes first or last, as the convention has it.
template <class Vertex>
size_t turn_to_convention(const std::array<Vertex, 3>& vertices, Vertex provoking, bool first_provokes) {
  const size_t place = first_provokes ? 0 : 2;
  for (size_t turn = 0; turn < 3; ++turn)
    if (vertices[(place + turn) % 3] == provoking) return turn;
  return 0;
}

void add_primitive(PrimitiveStream& stream, StreamedPrimitive primitive, bool first_provokes) {
  if (stream.topology == Topology::triangles) {
    const size_t turn = turn_to_convention(primitive.vertices, primitive.provoking, first_provokes);
    const int edges = primitive.flags & Element::all_edges;
    std::ranges::rotate(primitive.vertices, primitive.vertices.begin() + turn);
    primitive.flags ^= edges ^ ((edges | edges << 3) >> turn & Element::all_edges);
  }
  stream.primitives.push_back(primitive);
}

// A stream has no edge flags, so they are applied here.
uint8_t flags_with_edges(const DrawCall& draw, const Assembly& assembly, const Element& element) {
  uint8_t flags = element.flags & ~Element::obeys_edge_flags;
  if (flags == element.flags || !draw.program->has_outlines()) return flags;
  const state::AttributeArray& edge_flags = draw.input(state::Attribute::edge_flag).array;
  for (size_t n = 0; n < 3; ++n)
    if (edge_flags[edge_flags.divisor == 0 ? assembly.sources[element.vertices[n]] : 0][0] == 0)
      flags &= ~(1 << n);
  return flags;
}

// A primitive in each lane.
class GeometryInvoker {
 public:
  GeometryInvoker(const DrawCall& draw, const Assembly& assembly, const Scratch<Vector4>& vertices,
                  PrimitiveStream& stream)
      : program_(*draw.program),
        linkage_(*draw.stage.linkage),
        assembly_(assembly),
        vertices_(vertices),
        input_stride_(draw.stage.shader->stage.routine.outputs.size() / 4),
        lanes_(draw.stage.geometry_shader->stage.executor->lanes),
        stream_(stream),
        invoker_(*draw.stage.geometry_shader) {}

  void run() {
    const size_t count = assembly_.elements.size();
    for (size_t first = 0; first < count; first += lanes_) {
      for (size_t lane = 0; lane < lanes_; ++lane) give_inputs(lane, std::min(first + lane, count - 1));
      invoker_.run();
      for (size_t lane = 0; lane < std::min(lanes_, count - first); ++lane) take_strips(lane);
    }
  }

 private:
  // In the order of gl_in.
  std::array<Slot, 6> input_vertices(size_t index) const {
    const Element& element = assembly_.elements[index];
    const auto& v = element.vertices;
    const bool has_neighbours = assembly_.neighbours.size() == assembly_.elements.size();
    const std::array<Slot, 3> beyond = has_neighbours ? assembly_.neighbours[index] : v;
    if (assembly_.topology != Topology::triangles)
      return has_neighbours ? std::array<Slot, 6>{beyond[0], v[0], v[1], beyond[1]}
                            : std::array<Slot, 6>{v[0], v[1]};
    const size_t a = turn_to_convention(v, element.provoking, program_.first_vertex_provokes),
                 b = (a + 1) % 3, c = (a + 2) % 3;
    return has_neighbours ? std::array{v[a], beyond[a], v[b], beyond[b], v[c], beyond[c]}
                          : std::array<Slot, 6>{v[a], v[b], v[c]};
  }

  void give_inputs(size_t lane, size_t index) {
    const std::array<Slot, 6> slots = input_vertices(index);
    shader::Row* row = invoker_.inputs();
    for (const auto [vertex, output] : linkage_.inputs)
      row++->lanes[lane] =
          output == GeometryLinkage::Input::primitive_id
              ? assembly_.primitive_ids[index]
              : std::bit_cast<uint32_t>(vertices_[slots[vertex] * input_stride_ + output / 4][output % 4]);
  }

  void take_strips(size_t lane) {
    const size_t outputs = 4 * stream_.stride;
    const uint32_t count = std::min(invoker_.emitted_counts().lanes[lane], linkage_.most_vertices);
    auto index = static_cast<uint32_t>(stream_.vertices.size() / stream_.stride);
    Vector4* next = stream_.vertices.extend(count * stream_.stride);
    for (uint32_t vertex = 0, in_strip = 0; vertex < count; ++vertex, ++index, next += stream_.stride) {
      const shader::Row* rows = invoker_.emitted(vertex);
      for (size_t output = 0; output < outputs; ++output)
        next[output / 4][output % 4] = std::bit_cast<float>(rows[output].lanes[lane]);
      in_strip = rows[outputs].lanes[lane] != 0 ? 1 : in_strip + 1;
      if (in_strip >= vertices_in(stream_.topology))
        end_primitive(index, in_strip - vertices_in(stream_.topology));
    }
  }

  // The `n`th of its strip.
  void end_primitive(uint32_t last, uint32_t n) {
    const uint32_t first = last + 1 - vertices_in(stream_.topology);
    StreamedPrimitive primitive{{first, first + 1, last}, program_.first_vertex_provokes ? first : last};
    if (stream_.topology == Topology::triangles) {
      if (n % 2 != 0) std::swap(primitive.vertices[0], primitive.vertices[1]);
      primitive.flags = Element::all_edges | Element::resets_stipple;
    } else if (n == 0) {
      primitive.flags = Element::resets_stipple;
    }
    if (constexpr size_t layer = vertex_output::layer; program_.has_layers)
      primitive.layer = std::bit_cast<uint32_t>(stream_.vertex(primitive.provoking)[layer / 4][layer % 4]);
    add_primitive(stream_, primitive, program_.first_vertex_provokes);
  }

  const GeometryProgram& program_;
  const GeometryLinkage& linkage_;
  const Assembly& assembly_;
  const Scratch<Vector4>& vertices_;
  size_t input_stride_;
  size_t lanes_;
  PrimitiveStream& stream_;
  shader::Invoker invoker_;
};

}  // namespace

void shade_to_stream(const DrawCall& draw, const Assembly& assembly, Scratch<Vector4>& scratch,
                     PrimitiveStream& stream) {
  const GeometryLinkage* linkage = draw.stage.linkage;
  stream.topology = linkage ? linkage->topology : assembly.topology;
  stream.stride = draw.stage.last_shader().stage.routine.outputs.size() / 4;
  stream.vertices.clear(), stream.primitives.clear();
  run_vertex_shader(draw, assembly, linkage ? scratch : stream.vertices);
  if (linkage) {
    if (draw.stage.geometry_shader->stage.refusal.empty())
      GeometryInvoker(draw, assembly, scratch, stream).run();
    return;
  }
  for (size_t index = 0; const Element& element : assembly.elements.items()) {
    const auto [a, b, c] = element.vertices;
    add_primitive(stream,
                  {{a, b, c},
                   element.provoking,
                   assembly.primitive_ids[index++],
                   0,
                   flags_with_edges(draw, assembly, element)},
                  draw.program->first_vertex_provokes);
  }
}

}  // namespace telegl
