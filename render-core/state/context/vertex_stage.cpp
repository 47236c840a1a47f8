#include "render-core/state/context/vertex_stage.h"

#include <numbers>

#include "render-core/state/context/values.h"

namespace telegl::state {
namespace {

struct Direction {
  double x = 0, y = 0, z = 0;

  static Direction of(const auto& vector) { return {vector[0], vector[1], vector[2]}; }
  Direction operator+(const Direction& other) const { return {x + other.x, y + other.y, z + other.z}; }
  Direction operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
  double dot(const Direction& other) const { return x * other.x + y * other.y + z * other.z; }
  double length() const { return std::sqrt(dot(*this)); }
  Direction unit() const { return length() > 0 ? *this * (1 / length()) : *this; }
};

// §2.14.1: from one homogeneous point to another. Its length means something only if both are finite.
Direction between(const Vector4& from, const Vector4& to) {
  if (from[3] == 0 || to[3] == 0) {
    if (from[3] != 0) return Direction::of(to);
    return to[3] != 0 ? Direction::of(from) * -1 : Direction::of(to) + Direction::of(from) * -1;
  }
  return Direction::of(to) * (1.0 / to[3]) + Direction::of(from) * (-1.0 / from[3]);
}

// §2.11.3.
Direction eye_normal(const Context& gl, const Vector4& normal) {
  Matrix linear = gl.modelview.top;
  for (int i = 0; i < 3; ++i) linear.elements[i * 4 + 3] = linear.elements[12 + i] = 0;
  linear.elements[15] = 1;
  const Direction result = Direction::of(linear.transform_plane({normal[0], normal[1], normal[2], 0}));
  if (gl.transform.normalize) return result.unit();
  if (!gl.transform.rescale_normal) return result;
  const double scale = Direction::of(linear.transform_plane({0, 0, 1, 0})).length();
  return scale > 0 ? result * (1 / scale) : result;
}

// The factors by which one light's ambient, diffuse and specular colours count.
struct Illumination {
  double ambient = 0, diffuse = 0, specular = 0;
};

Illumination illuminate(const Light& light, bool local_viewer, const Vector4& eye, const Direction& normal,
                        double shininess) {
  const Direction path = between(eye, light.position);
  const Direction to_light = path.unit();
  double strength = 1;
  if (light.position[3] != 0) {
    const auto [constant, linear, quadratic] = light.attenuation;
    strength = 1 / (constant + linear * path.length() + quadratic * path.dot(path));
  }
  if (light.spot_cutoff != 180) {
    const double cosine = std::max(-to_light.dot(Direction::of(light.spot_direction).unit()), 0.0);
    if (cosine < std::cos(light.spot_cutoff * std::numbers::pi / 180)) return {};
    strength *= std::pow(cosine, light.spot_exponent);
  }
  const double facing = normal.dot(to_light);
  if (facing <= 0) return {.ambient = strength};
  const Direction to_viewer = local_viewer ? between(eye, {0, 0, 0, 1}).unit() : Direction{0, 0, 1};
  const double highlight = std::max(normal.dot((to_light + to_viewer).unit()), 0.0);
  return {strength, strength * facing, strength * std::pow(highlight, shininess)};
}

double brightness(const Color& color) { return 0.30 * color[red] + 0.59 * color[green] + 0.11 * color[blue]; }

// §2.14.1, and §2.14.5 for the index.
VertexColors light_face(const Lighting& lighting, const PerAttribute<Vector4>& attributes, Face face,
                        const Vector4& eye, const Direction& normal) {
  using enum MaterialProperty;
  const auto of = [&](MaterialProperty property) -> const Vector4& {
    return attributes[lighting.color_material.source(face, property)];
  };
  std::array<double, 3> matte{}, gloss{};
  for (int c = 0; c < 3; ++c) matte[c] = of(emission)[c] + double{of(ambient)[c]} * lighting.ambient[c];
  double diffuse_share = 0, specular_share = 0;
  for (const Light& light : lighting.lights) {
    if (!light.enabled) continue;
    const Illumination by = illuminate(light, lighting.local_viewer, eye, normal, of(shininess)[0]);
    for (int c = 0; c < 3; ++c) {
      matte[c] +=
          by.ambient * of(ambient)[c] * light.ambient[c] + by.diffuse * of(diffuse)[c] * light.diffuse[c];
      gloss[c] += by.specular * of(specular)[c] * light.specular[c];
    }
    diffuse_share += by.diffuse * brightness(light.diffuse);
    specular_share += by.specular * brightness(light.specular);
  }

  Color primary{0, 0, 0, of(diffuse)[alpha]}, secondary{0, 0, 0, 1};
  for (int c = 0; c < 3; ++c) {
    primary[c] = static_cast<float>(lighting.separate_specular ? matte[c] : matte[c] + gloss[c]);
    secondary[c] = static_cast<float>(lighting.separate_specular ? gloss[c] : 0);
  }
  const auto [dark, lit, bright, unused] = of(color_indices);
  specular_share = std::min(specular_share, 1.0);
  const double index =
      dark + diffuse_share * (1 - specular_share) * (lit - dark) + specular_share * (bright - dark);
  return {clamp_to_unit(primary), clamp_to_unit(secondary), std::min(static_cast<float>(index), bright)};
}

// §2.11.4.
Vector4 generate_coordinates(const std::array<TexGen, 4>& generation, Vector4 coordinates,
                             const Vector4& object, const Vector4& eye, const Direction& normal) {
  const Direction view = Direction::of(eye).unit();
  const Direction reflection = view + normal * (-2 * normal.dot(view));
  const double diameter = 2 * (reflection + Direction{0, 0, 1}).length();
  for (size_t i = 0; i < 4; ++i) {
    const auto component = [i](const Direction& d) {
      return static_cast<float>(i == 0 ? d.x : i == 1 ? d.y : d.z);
    };
    if (!generation[i].enabled) continue;
    switch (generation[i].mode) {
      case TexGenMode::object_linear: coordinates[i] = dot(generation[i].object_plane, object); break;
      case TexGenMode::eye_linear: coordinates[i] = dot(generation[i].eye_plane, eye); break;
      case TexGenMode::normal_map: coordinates[i] = component(normal); break;
      case TexGenMode::reflection_map: coordinates[i] = component(reflection); break;
      case TexGenMode::sphere_map:
        coordinates[i] = component(reflection * (diameter > 0 ? 1 / diameter : 0)) + 0.5f;
    }
  }
  return coordinates;
}

}  // namespace

ProcessedVertex process_vertex(const Context& gl, const PerAttribute<Vector4>& attributes) {
  const Vector4& object = attributes[Attribute::position];
  const Vector4 eye = gl.modelview.top * object;
  const Direction normal = eye_normal(gl, attributes[Attribute::normal]);
  ProcessedVertex vertex{.eye = eye, .clip = gl.projection.top * eye};

  if (gl.lighting.enabled) {
    vertex.colors.fill(light_face(gl.lighting, attributes, front_face, eye, normal));
    if (gl.lighting.two_sided)
      vertex.colors[back_face] = light_face(gl.lighting, attributes, back_face, eye, normal * -1);
  } else {
    vertex.colors.fill({clamp_to_unit(attributes[Attribute::color]),
                        clamp_to_unit(attributes[Attribute::secondary_color]),
                        attributes[Attribute::color_index][0]});
  }
  for (size_t index = 0; index < limits::texture_units; ++index) {
    const TextureUnit& unit = gl.texture_units[index];
    vertex.texture_coordinates[index] =
        unit.matrices.top *
        generate_coordinates(unit.generation, attributes[texture_coordinate(index)], object, eye, normal);
  }
  vertex.fog_distance = gl.fog.source == FogSource::coordinate
                            ? attributes[Attribute::fog_coordinate][0]
                            : static_cast<float>(Direction::of(eye).length());
  return vertex;
}

bool is_inside_clip_volume(const Context& gl, const ProcessedVertex& vertex) {
  const float w = vertex.clip[3];
  const auto keeps_it = [&](const ClipPlane& plane) {
    return !plane.enabled ||
           Direction::of(plane.equation).dot(Direction::of(vertex.eye)) + plane.equation[3] * vertex.eye[3] >=
               0;
  };
  const float x = vertex.clip[0], y = vertex.clip[1], z = vertex.clip[2];
  const bool is_in_depth = gl.transform.clamps_depth
                               ? std::isfinite(z)
                               : z <= w && z >= (gl.transform.depth_starts_at_zero ? 0 : -w);
  return w > 0 && std::isfinite(w) && std::abs(x) <= w && std::abs(y) <= w && is_in_depth &&
         std::ranges::all_of(gl.transform.clip_planes, keeps_it);
}

Vector4 window_position(const Context& gl, const Vector4& clip) {
  const auto& [rect, near, far] = gl.viewport;
  const double x = double{clip[0]} / clip[3], y = double{clip[1]} / clip[3], z = double{clip[2]} / clip[3];
  const double depth = gl.transform.depth_starts_at_zero ? z : (z + 1) / 2;
  const auto onto = [](double fraction, double start, double extent) {
    return static_cast<float>(start + fraction * extent);
  };
  return {onto((x + 1) / 2, rect.left(), rect.size.width),
          onto(((gl.transform.origin_is_upper ? -y : y) + 1) / 2, rect.bottom(), rect.size.height),
          onto(clamp_to_unit(depth), near, far - near), clip[3]};
}

}  // namespace telegl::state
