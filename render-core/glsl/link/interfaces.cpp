// What goes into the first stage, and from each stage to the next (OpenGL 2.1 §2.15.3, GLSL 1.20 §4.3.6).
#include <algorithm>

#include "render-core/glsl/link/steps.h"

namespace telegl::glsl {
namespace {

// GLSL ES 1.00 §4.6.4.
void check_built_in_invariance(const LinkedStage& producer, const LinkedStage& consumer) {
  for (const auto& [output, input] :
       {std::pair("gl_Position", "gl_FragCoord"), {"gl_PointSize", "gl_PointCoord"}}) {
    const Global *written = producer.find(output), *read = consumer.find(input);
    if (read && read->is_invariant && !(written && written->is_invariant))
      fail({}, "{} is invariant, but {} is not", input, output);
  }
}

void connect(const LinkedStage& producer, const LinkedStage& consumer, std::vector<Varying>& varyings,
             const Resources& resources) {
  const std::string_view producer_name = name_of(producer.shaders[0]->dialect.stage);
  size_t components = 0;
  for (const auto& [name, input] : consumer.globals) {
    const Variable& declared = *input.declaration;
    if (declared.storage != Storage::input || declared.is_built_in()) continue;
    const Global* output = producer.find(name);
    if (!output || output->declaration->storage != Storage::output) {
      if (input.is_active)
        fail({}, "the varying '{}' is read, but the {} shader does not declare it", name, producer_name);
      continue;
    }
    check_same_type(*output, input);
    if (output->declaration->is_invariant != input.is_invariant && output->is_invariant != input.is_invariant)
      fail({}, "the varying '{}' is invariant in only one stage", name);
    if (!input.is_active) continue;
    if (!output->is_written && !consumer.shaders[0]->dialect.has(Since{130, 100}))
      fail({}, "the varying '{}' is read, but the {} shader does not write it", name, producer_name);
    varyings.push_back(
        {name, components, std::max(input.components(), output->components()), declared.is_centroid});
    components += varyings.back().components;
  }
  if (components > static_cast<size_t>(resources.varying_components))
    fail({}, "the varyings have {} components, and may have {}", components, resources.varying_components);
  if (consumer.shaders[0]->dialect.is_es) check_built_in_invariance(producer, consumer);
}

}  // namespace

void match_varyings(Program& program, const Resources& resources) {
  const LinkedStage* producer = nullptr;
  for (const std::optional<LinkedStage>& stage : program.stages) {
    if (!stage) continue;
    if (producer) connect(*producer, *stage, program.varyings, resources);
    producer = &*stage;
  }
}

// Bound attributes may share a location. The others go where there is space, the widest first.
void place_attributes(Program& program, const AttributeBindings& bindings, const Resources& resources) {
  const std::optional<LinkedStage>& stage = program.stages[static_cast<size_t>(Stage::vertex)];
  if (!stage) return;
  for (const auto& [name, global] : stage->globals)
    if (global.is_active && global.declaration->storage == Storage::input)
      program.attributes.push_back({name, global.declaration->type, -1});

  std::vector<bool> is_taken(resources.vertex_attributes);
  const auto place = [&](VertexInput& attribute, int location) {
    if (location < 0 || location > resources.vertex_attributes - attribute.type->columns)
      fail({}, "the attribute '{}' does not fit within {} locations", attribute.name,
           resources.vertex_attributes);
    std::fill_n(is_taken.begin() + location, attribute.type->columns, true);
    attribute.location = location;
  };
  std::vector<VertexInput*> unbound;
  for (VertexInput& attribute : program.attributes) {
    if (attribute.name == "gl_Vertex") is_taken[0] = true;  // Generic attribute 0 is another name for it.
    if (attribute.name.starts_with("gl_")) continue;
    const auto binding = bindings.find(attribute.name);
    binding == bindings.end() ? unbound.push_back(&attribute) : place(attribute, binding->second);
  }
  // Among equals the first declared comes first, since programs count on their position being attribute 0.
  std::ranges::stable_sort(unbound, {}, [&](const VertexInput* attribute) {
    const Location at = stage->find(attribute->name)->declaration->at;
    return std::tuple(-attribute->type->columns, at.line, at.column);
  });
  for (VertexInput* attribute : unbound)
    place(*attribute,
          static_cast<int>(std::search_n(is_taken.begin(), is_taken.end(), attribute->type->columns, false) -
                           is_taken.begin()));
}

}  // namespace telegl::glsl
