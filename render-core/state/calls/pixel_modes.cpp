#include "render-core/state/calls/pixel_modes.h"

#include <bit>

#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

using Mode = std::variant<bool*, int*, float*>;

// Tables 3.1 and 4.5.
std::optional<Mode> store_mode(Context& gl, GLenum pname) {
  switch (pname) {
    case GL_UNPACK_SWAP_BYTES: return &gl.unpack.swap_bytes;
    case GL_UNPACK_LSB_FIRST: return &gl.unpack.lsb_first;
    case GL_UNPACK_ROW_LENGTH: return &gl.unpack.row_length;
    case GL_UNPACK_SKIP_ROWS: return &gl.unpack.skip_rows;
    case GL_UNPACK_SKIP_PIXELS: return &gl.unpack.skip_pixels;
    case GL_UNPACK_ALIGNMENT: return &gl.unpack.alignment;
    case GL_UNPACK_IMAGE_HEIGHT: return &gl.unpack.image_height;
    case GL_UNPACK_SKIP_IMAGES: return &gl.unpack.skip_images;
    case GL_PACK_SWAP_BYTES: return &gl.pack.swap_bytes;
    case GL_PACK_LSB_FIRST: return &gl.pack.lsb_first;
    case GL_PACK_ROW_LENGTH: return &gl.pack.row_length;
    case GL_PACK_SKIP_ROWS: return &gl.pack.skip_rows;
    case GL_PACK_SKIP_PIXELS: return &gl.pack.skip_pixels;
    case GL_PACK_ALIGNMENT: return &gl.pack.alignment;
    case GL_PACK_IMAGE_HEIGHT: return &gl.pack.image_height;
    case GL_PACK_SKIP_IMAGES: return &gl.pack.skip_images;
    default: return std::nullopt;
  }
}

// Table 3.2.
std::optional<Mode> transfer_mode(Context& gl, GLenum pname) {
  // The imaging subset names four scales in a row, and then four biases.
  for (const auto& [first, step] :
       {std::pair{GL_POST_CONVOLUTION_RED_SCALE, &gl.imaging_modes.post_convolution},
        std::pair{GL_POST_COLOR_MATRIX_RED_SCALE, &gl.imaging_modes.post_matrix}})
    if (const GLenum index = pname - first; index < 8)
      return &(index < 4 ? step->scale : step->bias)[index % 4];

  PixelTransfer& modes = gl.pixel_operations.modes;
  switch (pname) {
    case GL_MAP_COLOR: return &modes.map_color;
    case GL_MAP_STENCIL: return &modes.map_stencil;
    case GL_INDEX_SHIFT: return &modes.index_shift;
    case GL_INDEX_OFFSET: return &modes.index_offset;
    case GL_RED_SCALE: return &modes.color.scale[red];
    case GL_GREEN_SCALE: return &modes.color.scale[green];
    case GL_BLUE_SCALE: return &modes.color.scale[blue];
    case GL_ALPHA_SCALE: return &modes.color.scale[alpha];
    case GL_RED_BIAS: return &modes.color.bias[red];
    case GL_GREEN_BIAS: return &modes.color.bias[green];
    case GL_BLUE_BIAS: return &modes.color.bias[blue];
    case GL_ALPHA_BIAS: return &modes.color.bias[alpha];
    case GL_DEPTH_SCALE: return &modes.depth_scale;
    case GL_DEPTH_BIAS: return &modes.depth_bias;
    default: return std::nullopt;
  }
}

void assign(const Mode& mode, const Parameters& value) {
  if (auto* const* flag = std::get_if<bool*>(&mode)) **flag = value.boolean();
  if (auto* const* integer = std::get_if<int*>(&mode)) **integer = value.integer();
  if (auto* const* number = std::get_if<float*>(&mode)) **number = value.number();
}

// Table 3.3. Both return null for a map of the other kind.
std::vector<double>* index_map(PixelMaps& maps, GLenum map) {
  if (map == GL_PIXEL_MAP_I_TO_I) return &maps.index_to_index;
  return map == GL_PIXEL_MAP_S_TO_S ? &maps.stencil_to_stencil : nullptr;
}

std::vector<float>* color_map(PixelMaps& maps, GLenum map) {
  if (map - GL_PIXEL_MAP_I_TO_R < 4) return &maps.index_to_color[map - GL_PIXEL_MAP_I_TO_R];
  return map - GL_PIXEL_MAP_R_TO_R < 4 ? &maps.color_to_color[map - GL_PIXEL_MAP_R_TO_R] : nullptr;
}

template <class T>
Result<> pixel_map(Context& gl, GLenum map, int size, std::span<const T> values) {
  std::vector<double>* indices = index_map(gl.pixel_operations.maps, map);
  std::vector<float>* colors = color_map(gl.pixel_operations.maps, map);
  if (!indices && !colors) return not_accepted("map", map);
  if (pixel_map_count(size) == 0)
    return invalid_value("mapsize {} is not from 1 to {}", size, limits::pixel_map_size);
  if (map <= GL_PIXEL_MAP_I_TO_A && !std::has_single_bit(values.size()))
    return invalid_value("mapsize {} is not a power of two, as {} needs", size, Enum{map});
  if (indices) {
    indices->assign(values.begin(), values.end());
  } else {
    colors->resize(values.size());
    std::ranges::transform(values, colors->begin(), [](T value) { return clamp_to_unit(normalized(value)); });
  }
  return {};
}

}  // namespace

int sizes::pixel_map_count(GLsizei size) { return size >= 1 && size <= limits::pixel_map_size ? size : 0; }

Result<> pixel_store(Context& gl, GLenum pname, const Parameters& value) {
  const std::optional<Mode> mode = store_mode(gl, pname);
  if (!mode) return not_accepted("pname", pname);
  const int number = value.integer();
  if (std::holds_alternative<int*>(*mode) && number < 0)
    return invalid_value("{} {} is negative", Enum{pname}, number);
  if ((pname == GL_PACK_ALIGNMENT || pname == GL_UNPACK_ALIGNMENT) &&
      (number > 8 || !std::has_single_bit(static_cast<unsigned>(number))))
    return invalid_value("{} {} is not 1, 2, 4 or 8", Enum{pname}, number);
  assign(*mode, value);
  return {};
}

Result<> pixel_transfer(Context& gl, GLenum pname, const Parameters& value) {
  const std::optional<Mode> mode = transfer_mode(gl, pname);
  if (!mode) return not_accepted("pname", pname);
  assign(*mode, value);
  return {};
}

Result<> pixel_mapfv(Context& gl, GLenum map, int size, std::span<const GLfloat> values) {
  return pixel_map(gl, map, size, values);
}
Result<> pixel_mapuiv(Context& gl, GLenum map, int size, std::span<const GLuint> values) {
  return pixel_map(gl, map, size, values);
}
Result<> pixel_mapusv(Context& gl, GLenum map, int size, std::span<const GLushort> values) {
  return pixel_map(gl, map, size, values);
}

Result<Values> get_pixel_map(Context& gl, GLenum map) {
  if (const auto* indices = index_map(gl.pixel_operations.maps, map)) return *indices;
  if (const auto* colors = color_map(gl.pixel_operations.maps, map)) return Values::fractions(*colors);
  return not_accepted("map", map);
}

Result<> pixel_zoom(Context& gl, float x, float y) {
  gl.pixel_modes.zoom_x = x;
  gl.pixel_modes.zoom_y = y;
  return {};
}

std::optional<Values> query_pixel_mode(Context& gl, GLenum pname) {
  std::optional<Mode> mode = store_mode(gl, pname);
  if (!mode) mode = transfer_mode(gl, pname);
  if (mode) return std::visit([](const auto* value) { return Values(*value); }, *mode);

  const GLenum map = pname - GL_PIXEL_MAP_I_TO_I_SIZE + GL_PIXEL_MAP_I_TO_I;
  if (const auto* indices = index_map(gl.pixel_operations.maps, map)) return indices->size();
  if (const auto* colors = color_map(gl.pixel_operations.maps, map)) return colors->size();
  return std::nullopt;
}

}  // namespace telegl::state
