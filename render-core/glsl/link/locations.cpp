// The locations of what goes into the first stage, and of what comes out of the last (OpenGL 3.3 §2.11.3,
// §3.9.2). A layout qualifier comes before a binding.
#include <algorithm>
#include <charconv>

#include "render-core/glsl/link/steps.h"

namespace telegl::glsl {
namespace {

class LocationSet {
 public:
  LocationSet(int count, std::string_view kind) : is_taken_(count), kind_(kind) {}

  // Returns whether they were all free.
  bool take(std::string_view name, int first, size_t count) {
    if (first < 0 || first + count > is_taken_.size())
      fail({}, "the {} '{}' does not fit within {} locations", kind_, name, is_taken_.size());
    const bool were_free =
        std::count(is_taken_.begin() + first, is_taken_.begin() + first + count, true) == 0;
    std::fill_n(is_taken_.begin() + first, count, true);
    return were_free;
  }
  int take_first_free(std::string_view name, size_t count) {
    const auto first =
        static_cast<int>(std::search_n(is_taken_.begin(), is_taken_.end(), count, false) - is_taken_.begin());
    take(name, first, count);
    return first;
  }

 private:
  std::vector<bool> is_taken_;
  std::string_view kind_;
};

// The widest come first. Among equals the first declared does, since programs count on their position being
// attribute 0, and their first output being for the first draw buffer.
auto placing_order(const LinkedStage& stage, std::string_view name, size_t width) {
  const Location at = stage.find(name)->declaration->at;
  return std::tuple(-static_cast<int64_t>(width), at.line, at.column);
}

std::optional<int> given_location(const Global& attribute, const AttributeBindings& bindings) {
  if (attribute.location) return attribute.location;
  const auto bound = bindings.find(attribute.declaration->name);
  return bound == bindings.end() ? std::nullopt : std::optional(bound->second);
}

// GLSL ES 3.00 §12.46. It counts those that are not active too.
void check_no_aliases(const LinkedStage& stage, const AttributeBindings& bindings) {
  std::set<int64_t> taken;
  for (const auto& [name, global] : stage.globals) {
    if (global.declaration->storage != Storage::input) continue;
    const std::optional<int> given = given_location(global, bindings);
    for (int64_t column = 0; given && column < global.declaration->type->columns; ++column)
      if (!taken.insert(*given + column).second)
        fail({}, "the attribute '{}' shares a location with another", name);
  }
}

// An array may be bound by the name of its first element.
std::optional<OutputLocation> given_location(const Global& output, const Bindings& bindings) {
  const std::string& name = output.declaration->name;
  if (output.location) return OutputLocation{*output.location, output.declaration->index};
  auto bound = bindings.outputs.find(name);
  if (bound == bindings.outputs.end() && output.length > 0) bound = bindings.outputs.find(name + "[0]");
  return bound == bindings.outputs.end() ? std::nullopt : std::optional(bound->second);
}

size_t colors_of(const FragmentOutput& output) { return std::max<size_t>(output.length, 1); }

}  // namespace

// Bound attributes may share a location, except in GLSL ES 3.00.
void place_attributes(Program& program, const AttributeBindings& bindings, const Resources& resources) {
  const std::optional<LinkedStage>& stage = program.stage(Stage::vertex);
  if (!stage) return;
  for (const auto& [name, global] : stage->globals)
    if (global.is_active && global.declaration->storage == Storage::input)
      program.attributes.push_back({name, global.declaration->type, -1});

  if (stage->shaders[0]->dialect.is_es_3()) check_no_aliases(*stage, bindings);
  LocationSet locations(resources.vertex_attributes, "attribute");
  std::vector<VertexInput*> unbound;
  for (VertexInput& attribute : program.attributes) {
    if (attribute.name == "gl_Vertex") locations.take(attribute.name, 0, 1);  // It is generic attribute 0.
    if (attribute.name.starts_with("gl_")) continue;
    if (const std::optional<int> given = given_location(*stage->find(attribute.name), bindings))
      locations.take(attribute.name, attribute.location = *given, attribute.locations());
    else
      unbound.push_back(&attribute);
  }
  std::ranges::stable_sort(unbound, {}, [&](const VertexInput* attribute) {
    return placing_order(*stage, attribute->name, attribute->locations());
  });
  for (VertexInput* attribute : unbound)
    attribute->location = locations.take_first_free(attribute->name, attribute->locations());
}

void place_outputs(Program& program, const Bindings& bindings, const Resources& resources) {
  const std::optional<LinkedStage>& stage = program.stage(Stage::fragment);
  if (!stage) return;
  std::array sources{LocationSet(resources.draw_buffers, "output"),
                     LocationSet(resources.dual_source_draw_buffers, "second source")};
  std::vector<FragmentOutput> unbound;
  for (const auto& [name, global] : stage->globals) {
    if (global.declaration->storage != Storage::output || global.declaration->is_built_in()) continue;
    const std::optional<OutputLocation> given = given_location(global, bindings);
    const FragmentOutput output{name, global.length, given.value_or(OutputLocation{})};
    if (given && !sources.at(given->index).take(name, given->color, colors_of(output)))
      fail({}, "the output '{}' shares a location with another", name);
    (given ? program.outputs : unbound).push_back(output);
  }
  if (stage->shaders[0]->dialect.is_es && !unbound.empty() && unbound.size() + program.outputs.size() > 1)
    fail({}, "the output '{}' is one of several, so it needs a location", unbound[0].name);
  std::ranges::stable_sort(unbound, {}, [&](const FragmentOutput& output) {
    return placing_order(*stage, output.name, colors_of(output));
  });
  for (FragmentOutput& output : unbound) {
    output.location.color = sources[0].take_first_free(output.name, colors_of(output));
    program.outputs.push_back(output);
  }

  const auto is_second = [&](const FragmentOutput& output) {
    return output.location.index == 1 && stage->find(output.name)->is_active;
  };
  if (std::ranges::none_of(program.outputs, is_second)) return;
  for (const FragmentOutput& output : program.outputs)
    if (stage->find(output.name)->is_active &&
        output.location.color + static_cast<int>(colors_of(output)) > resources.dual_source_draw_buffers)
      fail({}, "with a second source for blending, the output '{}' cannot be at location {}", output.name,
           output.location.color);
}

std::pair<std::string_view, std::optional<size_t>> split_index(std::string_view name) {
  const size_t bracket = name.rfind('[');
  if (!name.ends_with(']') || bracket == std::string_view::npos) return {name, std::nullopt};
  const std::string_view digits = name.substr(bracket + 1, name.size() - bracket - 2);
  size_t index = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), index);
  if (error != std::errc() || end != digits.end() || (digits.size() > 1 && digits[0] == '0'))
    return {name, std::nullopt};
  return {name.substr(0, bracket), index};
}

int Program::attribute_location(std::string_view name) const {
  const auto [stem, index] = split_index(name);
  const auto input = std::ranges::find(attributes, stem, &VertexInput::name);
  if (input == attributes.end() || (index && *index >= input->type->length)) return -1;
  return input->location + static_cast<int>(index.value_or(0)) * input->type->without_array().columns;
}

std::optional<OutputLocation> Program::output_location(std::string_view name) const {
  const auto [stem, index] = split_index(name);
  const auto output = std::ranges::find(outputs, stem, &FragmentOutput::name);
  if (output == outputs.end() || (index && *index >= output->length)) return std::nullopt;
  return OutputLocation{output->location.color + static_cast<int>(index.value_or(0)), output->location.index};
}

}  // namespace telegl::glsl
