// The still life's shaders. They work in the world's coordinates, in which the floor is y = 0.
#pragma once

namespace telegl::examples::glsl {

// Each shader starts with this.
constexpr const char* interface = R"(#version 120
varying vec3 position, normal;
varying vec4 seen_from_lamp;
)";

// The texture matrix is the lamp's view.
constexpr const char* vertex = R"(
void main() {
  position = gl_Vertex.xyz;
  normal = gl_Normal;
  seen_from_lamp = gl_TextureMatrix[0] * vec4(position + 0.04 * normal, 1.0);
  gl_Position = ftransform();
}
)";

// What the two fragment shaders share.
constexpr const char* studio = R"(
const int sphere_count = 6, ball_count = 38;
uniform vec4 balls[ball_count];  // The spheres, and then a chain that stands in for the knot.
uniform vec4 materials[sphere_count + 1];  // A colour, and 1 for a metal. The knot's is the last.
uniform vec3 eye, to_lamp;
uniform sampler2DShadow shadow_map;

const vec3 lamp_colour = vec3(3.6, 3.15, 2.6);
const vec3 haze = vec3(0.014, 0.022, 0.042);

float fresnel(float cosine) { return pow(1.0 - clamp(cosine, 0.0, 1.0), 5.0); }

// A glowing rectangle in the direction `centre`, whose edges a rough surface blurs.
float softbox(vec3 ray, vec3 centre, vec2 size, float blur) {
  vec3 side = normalize(cross(centre, vec3(0.0, 1.0, 0.0)));
  vec2 offset = abs(ray * mat2x3(side, cross(side, centre))) / max(dot(ray, centre), 0.001);
  vec2 inside = (1.0 - smoothstep(size - blur, size + blur, offset)) * size / (size + 0.5 * blur);
  return inside.x * inside.y;
}

vec3 sky(vec3 ray, float blur) {
  return haze + vec3(0.5, 0.44, 0.4) * smoothstep(-0.25, 1.0, ray.y) +
         vec3(0.5, 0.42, 0.34) * smoothstep(0.0, 1.0, ray.z) * smoothstep(-0.05, 0.4, ray.y) +
         4.0 * lamp_colour * softbox(ray, to_lamp, vec2(0.36, 0.26), blur) +
         vec3(2.4, 3.9, 6.3) * softbox(ray, normalize(vec3(0.9, 0.42, -0.3)), vec2(0.16, 0.42), blur) +
         vec3(2.2, 2.0, 1.8) * softbox(ray, normalize(vec3(0.6, 0.5, 0.7)), vec2(0.3, 0.1), blur);
}

// How much of the lamp is in view, from samples of the shadow map on a golden spiral.
float lamplight(float radius) {
  const int count = 24;
  vec3 centre = 0.5 * seen_from_lamp.xyz + 0.5;
  float sum = 0.0;
  for (int i = 0; i < count; ++i) {
    vec2 offset = radius * sqrt((i + 0.5) / count) * vec2(cos(2.39996 * i), sin(2.39996 * i));
    sum += shadow2D(shadow_map, centre + vec3(offset, -radius)).r;
  }
  return sum / count;
}

// How much of the sky the first `count` balls leave in view. Each hides its solid angle, times a cosine.
float openness(vec3 point, vec3 facing, int count) {
  float open = 1.0;
  for (int i = 0; i < count; ++i) {
    vec3 offset = balls[i].xyz - point;
    float nearness = inversesqrt(dot(offset, offset)), sine = min(balls[i].w * nearness, 1.0);
    open *= 1.0 - max(dot(facing, offset), 0.0) * nearness * sine * sine;
  }
  return open;
}

// The light falls in a pool round the middle of the floor.
float pool(vec2 point) { return exp(-0.03 * dot(point, point)); }

// Tiles of two stones, averaged over `blur`. The integral of a square wave is a triangle wave.
vec3 tiles(vec2 point, vec2 blur) {
  vec2 wave = (abs(mod(point - 0.5 * blur, 2.0) - 1.0) - abs(mod(point + 0.5 * blur, 2.0) - 1.0)) / blur;
  return mix(vec3(0.022, 0.03, 0.045), vec3(0.46, 0.45, 0.44), 0.5 + 0.5 * wave.x * wave.y);
}
const mat2 to_tiles = mat2(0.55, 0.42, -0.42, 0.55);

// From light to a pixel's value, with a shoulder for highlights, and back.
vec3 develop(vec3 light) { return pow(1.0 - exp(-1.3 * light), vec3(1.0 / 1.7)); }
vec3 undevelop(vec3 value) { return -log(1.0 - 0.99 * pow(value, vec3(1.7))) / 1.3; }
)";

// Metal, or paint under a clear coat. A reflected ray meets the spheres, the knot, the floor or the sky.
constexpr const char* object = R"(
uniform vec4 material;
uniform float roughness;

// The floor and the sky, as a ray from `origin` sees them.
vec3 backdrop(vec3 origin, vec3 ray, float blur) {
  float travel = max(origin.y, 0.0) / max(-ray.y, 0.001);
  vec3 ground = origin + travel * ray;
  vec3 stone = tiles(to_tiles * ground.xz, vec2(0.03 + blur * travel * (1.0 + travel)));
  stone *= pool(ground.xz) * openness(ground, vec3(0.0, 1.0, 0.0), sphere_count);
  return mix(haze + stone, sky(ray, blur), smoothstep(-blur, 0.0, ray.y));
}

vec3 shade(vec4 surface, vec3 facing, vec3 view, vec3 diffuse, vec3 reflection) {
  vec3 mirrored = mix(mix(vec3(0.05), surface.rgb, surface.a), vec3(1.0), fresnel(-dot(view, facing)));
  return mix(surface.rgb * diffuse * (1.0 - 0.9 * surface.a), reflection, mirrored);
}

struct Hit {
  float travel, coverage;
  vec3 centre;
  vec4 surface;
};

// Keeps the nearest ball that the ray meets, and how much of the ray's cone the balls cover.
void meet(inout Hit hit, vec3 ray, vec4 ball, vec4 surface) {
  vec3 offset = ball.xyz - position;
  float along = dot(offset, ray), miss = length(offset - along * ray), blur = 0.02 + 0.5 * roughness * abs(along);
  float coverage = (1.0 - smoothstep(-blur, 0.0, miss - ball.w)) * smoothstep(0.15, 0.4, along);
  float travel = along - sqrt(max(ball.w * ball.w - miss * miss, 0.0));
  if (coverage > 0.0 && travel < hit.travel) hit = Hit(travel, hit.coverage, ball.xyz, surface);
  hit.coverage = max(hit.coverage, coverage);
}

vec3 surroundings(vec3 ray) {
  Hit hit = Hit(100.0, 0.0, vec3(0.0), vec4(0.0));
  for (int i = 0; i < sphere_count; ++i) meet(hit, ray, balls[i], materials[i]);
  // A link of the knot's chain is met as the ball on it that comes closest to the ray.
  vec4 start = balls[ball_count - 1];
  for (int i = sphere_count; i < ball_count; ++i) {
    vec3 link = balls[i].xyz - start.xyz, across = link - dot(link, ray) * ray;
    float closest = clamp(dot(position - start.xyz, across) / (dot(across, across) + 1e-6), 0.0, 1.0);
    meet(hit, ray, mix(start, balls[i], closest), materials[sphere_count]);
    start = balls[i];
  }

  vec3 light = backdrop(position, ray, roughness);
  if (hit.coverage == 0.0) return light;
  vec3 point = position + hit.travel * ray, facing = normalize(point - hit.centre);
  vec3 diffuse = lamp_colour / 3.14159 * max(dot(facing, to_lamp), 0.0) + 0.15;
  // Taken as if seen head on, and blurred, since the rim of a second reflection is thinner than a pixel.
  vec3 reflection = 0.6 * backdrop(point, reflect(ray, facing), 0.7) + 0.06;
  return mix(light, shade(hit.surface, facing, -facing, diffuse, reflection), hit.coverage);
}

void main() {
  vec3 facing = normalize(normal), view = normalize(position - eye);
  float open = openness(position, facing, ball_count);
  vec3 diffuse = lamp_colour / 3.14159 * max(dot(facing, to_lamp), 0.0) * lamplight(0.004) +
                 open * mix(vec3(0.08), vec3(0.24, 0.27, 0.34), 0.5 + 0.5 * facing.y);
  gl_FragColor = vec4(develop(shade(material, facing, view, diffuse, surroundings(reflect(view, facing)))), 1.0);
}
)";

// Polished marble, in which the objects' mirror image shows, a little blurred.
constexpr const char* floor = R"(
uniform sampler2D mirror_image;
uniform vec2 pixel_size;

vec4 hash(vec4 cell) { return fract(317.3 * fract(0.1031 * cell) * (fract(0.0973 * cell) + 1.7)); }

float value_noise(vec2 point) {
  vec2 cell = floor(point), weight = smoothstep(0.0, 1.0, point - cell);
  vec4 corners = hash(cell.x + 57.0 * cell.y + vec4(0.0, 1.0, 57.0, 58.0));
  vec2 sides = mix(corners.xy, corners.zw, weight.y);
  return mix(sides.x, sides.y, weight.x);
}

vec3 marble(vec2 point) {
  vec2 blur = fwidth(point) + 0.001;
  vec2 slab = point + 7.3 * floor(point).yx;
  float swirl = 0.0;
  for (float scale = 1.0; scale < 20.0; scale *= 2.0) swirl += value_noise(2.0 * scale * slab) / scale;
  float vein = pow(1.0 - abs(sin(2.0 * (slab.x + slab.y) + 3.5 * swirl)), 5.0) / (1.0 + 30.0 * blur.y);
  return mix(tiles(point, blur) * (0.75 + 0.25 * swirl), vec3(0.17, 0.16, 0.15), 0.55 * vein);
}

void main() {
  vec3 light = lamp_colour / 3.14159 * to_lamp.y * lamplight(0.009) + vec3(0.2, 0.25, 0.36);
  light *= marble(to_tiles * position.xz) * pool(position.xz) * openness(position, normal, ball_count);

  vec3 reflection = vec3(0.0);
  for (int i = -3; i <= 3; ++i)
    reflection += texture2D(mirror_image, (gl_FragCoord.xy + vec2(0.0, 1.5 * i)) * pixel_size).rgb / 7.0;
  light += undevelop(reflection) * mix(0.1, 0.7, fresnel(normalize(eye - position).y));
  light += haze * (1.0 - pool(0.6 * position.xz));

  // Half a step of noise hides the bands in a dark gradient.
  float dither = (fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5) / 255.0;
  gl_FragColor = vec4(develop(light) + dither, 1.0);
}
)";

}  // namespace telegl::examples::glsl
