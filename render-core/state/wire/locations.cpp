#include "render-core/state/wire/locations.h"

#include <charconv>

#include "render-core/state/api/limits.h"

namespace telegl::state {
namespace {

// Takes the text before the next `separator` off `rest`, and the separator too.
std::string_view take_until(std::string_view& rest, char separator) {
  const std::string_view taken = rest.substr(0, rest.find(separator));
  rest.remove_prefix(std::min(taken.size() + 1, rest.size()));
  return taken;
}

Result<uint32_t> take_number(std::string_view& line, uint32_t least, uint32_t most) {
  const std::string_view digits = take_until(line, ' ');
  uint32_t number = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  if (error != std::errc() || end != digits.end())
    return invalid_value("the list of locations lacks a number");
  if (number < least || number > most)
    return invalid_value("the list of locations has {} in place of {} to {}", number, least, most);
  return number;
}

}  // namespace

Locations Locations::of(const glsl::Program& program) {
  Locations locations;
  for (const glsl::VertexInput& input : program.attributes)
    if (input.location >= 0) locations.bindings.attributes.emplace(input.name, input.location);
  for (const glsl::FragmentOutput& output : program.outputs)
    locations.bindings.outputs.emplace(output.name, output.location);
  for (const glsl::CapturedVarying& varying : program.captured)
    locations.bindings.captured.push_back(varying.name);
  locations.bindings.captures_separately = program.captures_separately;
  for (const glsl::UniformBlock& block : program.uniform_blocks) locations.blocks.push_back(block.name);
  for (const glsl::Uniform& uniform : program.uniforms)
    if (uniform.location >= 0)
      locations.uniforms.push_back({uniform.name, static_cast<uint32_t>(uniform.location),
                                    static_cast<uint32_t>(std::max<size_t>(uniform.length, 1))});
  return locations;
}

// What follows the numbers on a line is for later releases.
Result<Locations> Locations::read(std::string_view text) {
  Locations locations;
  uint32_t first_free = 0;
  while (!text.empty()) {
    std::string_view line = take_until(text, '\n');
    const std::string_view kind = take_until(line, ' '), name = take_until(line, ' ');
    if (kind == "attribute") {
      locations.bindings.attributes.emplace(name, TRY(take_number(line, 0, limits::generic_attributes - 1)));
    } else if (kind == "uniform") {
      const uint32_t location = TRY(take_number(line, first_free, limits::uniform_locations - 1));
      const uint32_t count = TRY(take_number(line, 1, limits::uniform_locations - location));
      locations.uniforms.push_back({name, location, count});
      first_free = location + count;
    } else if (kind == "output") {
      const auto color = static_cast<int>(TRY(take_number(line, 0, limits::draw_buffers - 1)));
      const auto index = static_cast<int>(TRY(take_number(line, 0, 1)));
      locations.bindings.outputs.emplace(name, glsl::OutputLocation{color, index});
    } else if (kind == "block") {
      if (locations.blocks.size() == limits::uniform_buffer_bindings)
        return invalid_value("the list of locations has too many blocks");
      locations.blocks.push_back(name);
    } else if (kind == "interleaved" || kind == "separate") {
      locations.bindings.captured.emplace_back(name);
      locations.bindings.captures_separately = kind == "separate";
    } else {
      return invalid_value("the list of locations has a line of an unknown kind");
    }
  }
  return locations;
}

std::string Locations::text() const {
  std::string text;
  const auto out = std::back_inserter(text);
  for (const auto& [name, location] : bindings.attributes)
    fmt::format_to(out, "attribute {} {}\n", name, location);
  for (const auto& [name, location, count] : uniforms)
    fmt::format_to(out, "uniform {} {} {}\n", name, location, count);
  for (const auto& [name, location] : bindings.outputs)
    fmt::format_to(out, "output {} {} {}\n", name, location.color, location.index);
  for (const std::string_view name : blocks) fmt::format_to(out, "block {}\n", name);
  for (const std::string& name : bindings.captured)
    fmt::format_to(out, "{} {}\n", bindings.captures_separately ? "separate" : "interleaved", name);
  return text;
}

}  // namespace telegl::state
