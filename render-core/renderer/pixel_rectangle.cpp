#include "render-core/renderer/pixel_rectangle.h"

#include <vector>

#include "render-core/pixels/fill.h"
#include "render-core/renderer/scheduler.h"
#include "render-core/renderer/zoom.h"
#include "render-core/state/context/outputs.h"
#include "render-core/threads/thread_pool.h"
#include "render-core/transfer/transfer.h"
#include "render-core/vector/fast_paths.h"

namespace telegl {
namespace {

// The imaging stages hand over floats in pieces of this size. Larger ones convolve fewer rows twice, and
// smaller ones stay in the cache.
constexpr Size imaged_piece{896, 128};

// A source image as it falls on the window.
struct ZoomedImage {
  ConstImageView source;
  ZoomAxis x;
  ZoomAxis y;
  TransferOptions options;
  ThreadPool& threads;

  Rect covered() const { return {{x.first(), y.first()}, {x.size(), y.size()}}; }

  // The covered pixels of a row of the window, in `format`. The source is converted a piece at a time.
  template <class Pixel>
  void read_row(int window_y, const PixelFormat& format, Pixel* row) const {
    constexpr int piece_size = 512;
    Pixel piece[piece_size];
    for (int column = 0, start = -1; column < x.size(); ++column) {
      const int wanted = x.source(x.first() + column);
      if (wanted - wanted % piece_size != start) {
        start = wanted - wanted % piece_size;
        const Size size{std::min(piece_size, source.size.width - start), 1};
        transfer({source.row(y.source(window_y)) + source.format.row_bytes(start), 0, size, source.format},
                 ImageView::tight(reinterpret_cast<std::byte*>(piece), size, format), options, threads);
      }
      row[column] = piece[wanted - start];
    }
  }
};

// §4.3.1: stencil indices meet only the scissor and the write mask.
template <class Pixel>
void draw_stencil(const state::Context& gl, const ZoomedImage& image) {
  const state::Framebuffer& framebuffer = *gl.draw_framebuffer;
  const RenderTarget buffer = render_target(framebuffer.stencil, framebuffer.size);
  const Rect covered = image.covered();
  std::vector<Pixel> row(covered.size.width);
  const auto pixels =
      ImageView::tight(reinterpret_cast<std::byte*>(row.data()), {covered.size.width, 1}, buffer.view.format);
  for (int y = covered.bottom(); y < covered.top(); ++y) {
    image.read_row(y, pixels.format, row.data());
    for (int sample = 0; sample < framebuffer.samples(); ++sample)
      merge(pixels, buffer.sample(sample).crop({{covered.left(), y}, pixels.size}),
            pixels.format.fields[0].place(gl.stencil_buffer.faces[state::front_face].write_mask));
  }
}

// Whether fragments reach the colour buffers just as they are.
bool passes_colors_through(const FragmentProgram& program) {
  const auto& [raster, shading, tests, outputs, routine, shader] = program;
  const auto replaces_pixels = [](const ColorOutput& output) {
    return !output.blends && !output.logic && output.target.view.format.color_space == ColorSpace::linear &&
           !is_integer(output.target.view.format.numeric) &&
           output.written_bits == written_bits(output.target.view.format, {}, 0);
  };
  return shading.image_role == ImageRole::color && !shader && !shading.color_index && raster.samples == 1 &&
         shading.units.empty() && shading.varyings.colors == 1 && !shading.varyings.has_fog &&
         !tests.alpha.enabled && !tests.has_depth_or_stencil() && !tests.samples_passed &&
         std::ranges::all_of(outputs, replaces_pixels);
}

// Each thread takes a row of tiles, and converts as few rows at a time as a block can have.
void draw_fragments(const state::Context& gl, const ZoomedImage& image, const FragmentProgram& program) {
  constexpr int band_rows = 4;
  PixelFormat format = formats::rgba_float;
  if (program.shading.image_role == ImageRole::depth || program.shading.color_index)
    format = {image.source.format.base, NumericClass::floating, format.bits, {format.fields[0]}};

  const Rect covered = image.covered();
  const Rect tiles = Bins::tiles_of(Box::of(covered));
  const int left = covered.left() & -4, width = (static_cast<int>(covered.right()) - left + 3) & -4;
  image.threads.parallel_for(tiles.size.height, [&](int index) {
    std::vector<Vector4> band(static_cast<size_t>(width) * band_rows);
    const int tile_y = tiles.bottom() + index;
    for (int y = tile_y * tile_size; y < (tile_y + 1) * tile_size; y += band_rows) {
      const Rect part = covered.intersection({{left, y}, {width, band_rows}});
      if (part.empty()) continue;
      for (int row = part.bottom(); row < part.top(); ++row)
        image.read_row(row, format, &band[(row - y) * width + part.left() - left]);

      const RasterRectangle rectangle(gl, program, part);
      uint64_t sets[limits::surface_size / tile_size + 1];
      PrimitiveBatch batch{.program = &program,
                           .primitives = {&rectangle.primitive, 1},
                           .layout = &rectangle.layout,
                           .varyings = rectangle.varyings.data()};
      batch.bins = Bins(batch.primitives, std::mem_fn(&Primitive::bounds), [&](size_t) { return sets; });
      batch.image = {reinterpret_cast<const std::byte*>(band.data()),
                     static_cast<ptrdiff_t>(width * sizeof(Vector4)),
                     {left, y}};
      for (int tile_x = tiles.left(); tile_x < tiles.right(); ++tile_x) rasterize(batch, {tile_x, tile_y});
    }
  });
}

ZoomedImage zoom(const state::Context& gl, const ConstImageView& source, Point skipped,
                 const TransferOptions& options, ThreadPool& threads) {
  const Rect area = gl.drawable_area();
  const double zoom_x = gl.pixel_modes.zoom_x, zoom_y = gl.pixel_modes.zoom_y;
  return {source,
          {gl.raster.window[0] + zoom_x * skipped.x, zoom_x, source.size.width, area.left(),
           static_cast<int>(area.right())},
          {gl.raster.window[1] + zoom_y * skipped.y, zoom_y, source.size.height, area.bottom(),
           static_cast<int>(area.top())},
          options,
          threads};
}

void draw_zoomed(state::Context& gl, const ZoomedImage& image, Scheduler& scheduler) {
  const ConstImageView& source = image.source;
  const float zoom_x = gl.pixel_modes.zoom_x, zoom_y = gl.pixel_modes.zoom_y;
  const Rect covered = image.covered();
  if (covered.empty()) return;

  const FragmentProgram& program = scheduler.program_for_pixels(
      gl, source.format.base == BaseFormat::depth ? ImageRole::depth : ImageRole::color);
  if (source.format.base == BaseFormat::stencil)
    return gl.draw_framebuffer->stencil.format.bits == 32 ? draw_stencil<uint32_t>(gl, image)
                                                          : draw_stencil<uint64_t>(gl, image);
  if (!passes_colors_through(program) || zoom_x != 1 || std::abs(zoom_y) != 1 || source.format.bits < 8)
    return draw_fragments(gl, image, program);

  fast_paths::note(FastPath::pixels_without_fragments);
  const int first_row = image.y.source(zoom_y > 0 ? covered.bottom() : static_cast<int>(covered.top()) - 1);
  const ConstImageView part = source.crop({{image.x.source(covered.left()), first_row}, covered.size});
  for (const ColorOutput& output : program.outputs)
    transfer(zoom_y > 0 ? part : part.flipped(), output.target.view.crop(covered), image.options,
             image.threads);
}

}  // namespace

RasterRectangle::RasterRectangle(const state::Context& gl, const FragmentProgram& program, const Rect& bounds)
    : primitive{.bounds = Box::of(bounds), .kind = {.outline = Outline::box}},
      layout(program.shading.varyings.with_flat_colors()) {
  const state::RasterPosition& raster = gl.raster;
  const VaryingSlots& slots = program.shading.varyings;
  primitive.depth = raster.window[2] * program.raster.depth_scale;
  std::fill_n(varyings.begin(), layout.size, Vector4{});
  if (slots.colors > 0) varyings[0] = program.shading.color_index ? Vector4{raster.index} : raster.color;
  if (slots.colors > 1) varyings[1] = raster.secondary_color;
  if (slots.has_clip_w) varyings[layout.clip_w][0] = raster.window[3];
  if (slots.has_fog) varyings[slots.fog][0] = raster.distance;
  for (uint32_t rest = slots.textured_units, place = slots.textures; rest != 0; rest &= rest - 1)
    varyings[place++] = raster.texture_coordinates[std::countr_zero(rest)];
}

void draw_pixel_rectangle(state::Context& gl, const ConstImageView& source, Point skipped,
                          Scheduler& scheduler, ThreadPool& threads) {
  const Clamp clamp = clamps_fragment_color(gl) ? Clamp::to_unit : Clamp::to_format;
  TransferOptions options{.operations = &gl.pixel_operations, .spread_luminance = true, .clamp = clamp};
  const Imaging imaging = state::imaging_of(gl, 2);
  const bool has_colors = source.format.is_color() || (source.format.base == BaseFormat::color_index &&
                                                       !gl.draw_framebuffer->config.color_index);
  if (!has_colors || !imaging.does_anything())
    return draw_zoomed(gl, zoom(gl, source, skipped, options, threads), scheduler);

  // Each pixel goes through the imaging stages once, however many fragments it makes, or none.
  options.imaging = &imaging;
  const Rect whole{{}, imaging.result_size(source.size)};
  if (whole.empty()) return;
  Image colors(whole.intersection({{}, imaged_piece}).size, formats::rgba_float);
  for (int64_t y = 0; y < whole.top(); y += imaged_piece.height) {
    for (int64_t x = 0; x < whole.right(); x += imaged_piece.width) {
      const Point corner{static_cast<int>(x), static_cast<int>(y)};
      const ImageView piece = colors.view().crop({{}, whole.intersection({corner, imaged_piece}).size});
      const ZoomedImage image =
          zoom(gl, piece, {skipped.x + corner.x, skipped.y + corner.y}, {.clamp = clamp}, threads);
      if (image.covered().empty() && !imaging.gathers_statistics()) continue;
      transfer_part(source, corner, piece, options, threads);
      if (!imaging.sinks()) draw_zoomed(gl, image, scheduler);
    }
  }
}

}  // namespace telegl
