#include "render-core/textures/seamless.h"

#include <cstdlib>
#include <cstring>

#include "render-core/pixels/field_values.h"

namespace telegl {
namespace {

// Table 3.19: the axes along which a face's s and t run, and their signs.
struct FaceAxes {
  int s, s_sign, t, t_sign;
};
constexpr FaceAxes face_axes[6] = {{2, -1, 1, -1}, {2, 1, 1, -1}, {0, 1, 2, 1},
                                   {0, 1, 2, -1},  {0, 1, 1, -1}, {0, -1, 1, -1}};

// The texel that lies `at` one step over an edge of `face`. Places in space count half texels from the cube's
// centre.
const std::byte* texel_beyond(const std::array<ConstImageView, 6>& faces, int face, Point at) {
  const int side = faces[0].size.width;
  const FaceAxes& own = face_axes[face];
  std::array<int, 3> place{};
  place[face / 2] = face % 2 == 0 ? side - 1 : 1 - side;
  place[own.s] = own.s_sign * (2 * at.x + 1 - side);
  place[own.t] = own.t_sign * (2 * at.y + 1 - side);

  const int major = std::abs(place[own.s]) > side ? own.s : own.t, neighbour = 2 * major + (place[major] < 0);
  const FaceAxes& other = face_axes[neighbour];
  return faces[neighbour].pixel(
      {(other.s_sign * place[other.s] + side - 1) / 2, (other.t_sign * place[other.t] + side - 1) / 2});
}

void fill_corner(const ImageView& face, Point corner, Point inside) {
  FieldValues sum{};
  for (const Point at : {inside, Point{corner.x, inside.y}, Point{inside.x, corner.y}})
    for (size_t channel = 0;
         const double value : decode_pixel(load_pixel(face.pixel(at), face.format), face.format))
      sum[channel++] += value;
  for (double& value : sum) value /= 3;
  store_pixel(encode_pixel(sum, face.format), face.format, face.pixel(corner));
}

}  // namespace

void copy_with_seams(const std::array<ConstImageView, 6>& faces, const std::array<ImageView, 6>& bordered) {
  const int side = faces[0].size.width;
  const size_t bytes = faces[0].format.bytes();
  for (int face = 0; face < 6; ++face) {
    const ImageView& to = bordered[face];
    for (int i = 0; i < side; ++i) {
      std::memcpy(to.pixel({1, i + 1}), faces[face].row(i), side * bytes);
      for (const Point at : {Point{-1, i}, Point{side, i}, Point{i, -1}, Point{i, side}})
        std::memcpy(to.pixel({at.x + 1, at.y + 1}), texel_beyond(faces, face, at), bytes);
    }
    for (const int x : {0, 1})
      for (const int y : {0, 1})
        fill_corner(to, {x * (side + 1), y * (side + 1)}, {x == 0 ? 1 : side, y == 0 ? 1 : side});
  }
}

}  // namespace telegl
