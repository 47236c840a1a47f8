#include "render-core/renderer/core_renderer.h"

#include "render-core/geometry/assembly.h"
#include "render-core/maths/numbers.h"
#include "render-core/pixels/fill.h"
#include "render-core/renderer/accumulation.h"
#include "render-core/renderer/blit.h"
#include "render-core/renderer/clears.h"
#include "render-core/renderer/geometry_snapshots.h"
#include "render-core/renderer/pixel_rectangle.h"
#include "render-core/renderer/resolve.h"
#include "render-core/renderer/scheduler.h"
#include "render-core/renderer/shader_linkage.h"
#include "render-core/renderer/streamed_draw.h"
#include "render-core/state/context/outputs.h"

namespace telegl {
namespace {

using state::ColorBuffers;

ConstImageView client_view(const state::ImageLayout& layout, state::Pixels pixels) {
  return ConstImageView::tight(pixels.data(), layout.size, layout.format.pixel);
}

}  // namespace

CoreRenderer::CoreRenderer(ThreadPool& threads, ReadbackSink sink, ReadbackAllocator allocate_readback)
    : Renderer(true),
      threads_(threads),
      sink_(std::move(sink)),
      allocate_readback_(std::move(allocate_readback)),
      scheduler_(std::make_unique<Scheduler>(threads, warnings)) {}

CoreRenderer::~CoreRenderer() = default;

std::shared_ptr<state::Framebuffer> CoreRenderer::create_framebuffer(const state::FramebufferConfig& config,
                                                                     Size size) {
  return std::make_shared<state::Framebuffer>(state::Framebuffer::for_surface(config, size, *this));
}

void CoreRenderer::resize(state::Framebuffer& framebuffer, Size size) {
  finish();
  state::Framebuffer resized = state::Framebuffer::for_surface(framebuffer.config, size, *this);
  const Rect kept = framebuffer.bounds().intersection(resized.bounds());
  for (const int buffer : {ColorBuffers::front, ColorBuffers::back}) {
    scheduler_->before_writing(ImageStorage::of(resized.colors[buffer].storage));
    for (int sample = 0; sample < framebuffer.samples(); ++sample)
      merge(render_target(framebuffer.colors[buffer], kept.size).sample(sample),
            render_target(resized.colors[buffer], kept.size).sample(sample), ~PixelBits{0});
  }
  framebuffer = std::move(resized);
}

void CoreRenderer::swap_buffers(state::Framebuffer& framebuffer) {
  finish();
  std::swap(framebuffer.colors[ColorBuffers::front], framebuffer.colors[ColorBuffers::back]);
}

ConstImageView CoreRenderer::front_image(state::Framebuffer& framebuffer) {
  return readable(framebuffer, framebuffer.colors[ColorBuffers::front], framebuffer.bounds());
}

const SolidTiles& CoreRenderer::front_tiles(const state::Framebuffer& framebuffer) {
  return ImageStorage::of(framebuffer.colors[ColorBuffers::front].storage).solid_tiles;
}

std::shared_ptr<state::Storage> CoreRenderer::allocate(Size size, const PixelFormat& format, int layers) {
  std::shared_ptr<state::Storage> storage = stand_in_.allocate(size, format, layers);
  allocate_or_finish(*this, [&] { ImageStorage::of(storage); });
  return storage;
}

std::shared_ptr<state::Storage> CoreRenderer::StandIn::allocate(Size size, const PixelFormat& format,
                                                                int layers) {
  return std::make_shared<ImageStorage>(size, format, layers);
}

void CoreRenderer::clear(state::Context& gl, state::ClearedBuffers buffers) {
  if (!gl.makes_fragments() || !begin_drawing()) return;
  for (int layer = 0, layers = cleared_layers(*gl.draw_framebuffer); layer < layers; ++layer)
    scheduler_->clear(gl, take_clear(gl, buffers, layer));
}

void CoreRenderer::blit(const state::Context& gl, const state::Blit& blit) {
  if (gl.render_condition == state::RenderCondition::fails || !begin_drawing()) return;
  scheduler_->before_writing_targets(gl);
  run_blit(gl, blit, threads_);
}

void CoreRenderer::accumulate(const state::Context& gl, state::AccumulationOperation operation, float value) {
  if (!gl.makes_fragments() || !begin_drawing()) return;
  scheduler_->before_writing_targets(gl);
  Rect area = gl.drawable_area();
  ConstImageView colors;
  if (operation == state::AccumulationOperation::accumulate ||
      operation == state::AccumulationOperation::load) {
    area = area.intersection(gl.read_framebuffer->bounds());
    colors = readable(*gl.read_framebuffer, source_attachment(gl, BaseFormat::rgba), area);
  }
  run_accumulation(gl, operation, value, area, colors, threads_);
}

void CoreRenderer::draw(state::Context& gl, const state::Draw& draw) {
  if (begin_drawing()) scheduler_->draw(gl, draw);
}

void CoreRenderer::trace(const state::Context& gl, const state::Draw& draw, state::PrimitiveSink& sink) {
  Arena arena;
  ShaderSnapshots shaders(arena, warnings);
  const GeometryProgram& program =
      take_geometry_program(gl, {traced_varyings(sink, has_back_colors(gl))}, arena);
  VertexStage stage;
  if (state::Executable* executable = gl.stages.vertex.get()) {
    if (!executable->samplers.empty()) finish();
    scheduler_->refresh_uniforms(gl);
    stage = take_vertex_shaders(gl, program, nullptr, {}, shaders, arena).bind(gl, shaders);
  } else {
    stage.transforms = &take_transforms(gl, program.varyings.textured_units, arena);
  }

  bool resets_stipple = true;
  const DrawCall& call = DrawCall::of(draw, gl.current, program, stage, arena);
  const auto take = [&](const GeometryJob& job, uint32_t /*layer*/ = 0) {
    trace_geometry(job, resets_stipple, sink);
  };
  if (stage.geometry_shader) {
    stream_draw(call, draw.runs, threads_, [&](std::span<PrimitiveStream> streams) {
      for (PrimitiveStream& stream : streams) split_by_layer(call, stream, take);
    });
  } else {
    split_into_jobs(call, draw.runs, take);
  }
  shaders.report();
}

// §3.7. Rounding in the transformations must not move a bitmap that was meant to start on a pixel.
void CoreRenderer::draw_bitmap(state::Context& gl, Size size, std::array<float, 2> origin,
                               state::Pixels bits) {
  if (!gl.makes_fragments() || !begin_drawing()) return;
  const auto start = [&](size_t axis) {
    return state::nearest<int>(std::floor(double{gl.raster.window[axis]} - origin[axis] + 0.5 / subpixels));
  };
  if (!bits.empty()) scheduler_->draw_bitmap(gl, {{start(0), start(1)}, size}, bits);
}

void CoreRenderer::draw_pixels(state::Context& gl, const state::ImageLayout& layout, state::Pixels pixels) {
  if (!gl.makes_fragments() || !begin_drawing()) return;
  draw_pixel_rectangle(gl, client_view(layout, pixels), {}, *scheduler_, threads_);
}

// §4.3.3: the pixels are all read before any is drawn.
void CoreRenderer::copy_pixels(state::Context& gl, const Rect& source, BaseFormat kind) {
  if (!gl.makes_fragments() || !begin_drawing()) return;
  const Rect inside = source.intersection(gl.read_framebuffer->bounds());
  if (inside.empty()) return;
  const ConstImageView buffer = readable(*gl.read_framebuffer, source_attachment(gl, kind), inside);
  Image snapshot(inside.size, buffer.format);
  transfer(buffer, snapshot.view(), {.clamp = Clamp::to_format}, threads_);
  draw_pixel_rectangle(gl, snapshot.view(), source.relocate(inside, {}).origin, *scheduler_, threads_);
}

void CoreRenderer::read_pixels(const state::Context& gl, const Rect& source, const PixelFormat& format) {
  const Rect inside = source.intersection(gl.read_framebuffer->bounds());
  if (inside.empty()) return;
  const Imaging imaging = state::imaging_of(gl, 2);
  read_back(readable(*gl.read_framebuffer, source_attachment(gl, format.base), inside),
            source.relocate(inside, {}).origin, format,
            {.operations = &gl.pixel_operations,
             .sum_luminance = true,
             .clamp = clamps_read_color(gl) ? Clamp::to_unit : Clamp::to_format,
             .imaging = format.is_color() ? &imaging : nullptr});
}

// As an image of whole rows, and then one of what is left.
void CoreRenderer::read_bytes(const std::shared_ptr<const std::byte[]>& bytes, size_t size) {
  constexpr int row = 4096;
  const auto rows = static_cast<int>(size / row), rest = static_cast<int>(size % row);
  if (rows > 0) sink_({{{}, {row, rows}}, formats::raw_bytes, bytes});
  if (rest > 0) sink_({{{0, rows}, {rest, 1}}, formats::raw_bytes, {bytes, bytes.get() + size - rest}});
}

void CoreRenderer::finish() { scheduler_->finish(); }

// §4.3.2: depths and indices come from the first sample.
ConstImageView CoreRenderer::readable(const state::Framebuffer& framebuffer, const state::Attachment& buffer,
                                      const Rect& region) {
  ImageStorage& storage = ImageStorage::of(buffer.storage);
  scheduler_->before_reading(storage, region);
  const RenderTarget samples = render_target(buffer, framebuffer.size);
  if (framebuffer.samples() == 1 || !buffer.format.is_color()) return samples.view.crop(region);
  const ImageView mean = storage.resolved().crop(region);
  resolve(samples, region, mean, threads_);
  return mean;
}

void CoreRenderer::read_back(const ConstImageView& source, Point corner, const PixelFormat& format,
                             const TransferOptions& options) {
  if (is_stopped_) return;
  const Size size = options.imaging ? options.imaging->result_size(source.size) : source.size;
  const size_t bytes = format.row_bytes(size.width) * size.height;
  std::shared_ptr<std::byte[]> rows = allocate_readback_ ? allocate_readback_(bytes) : nullptr;
  if (!rows) rows = std::make_unique_for_overwrite<std::byte[]>(bytes);
  transfer(source, ImageView::tight(rows.get(), size, format), options, threads_);
  if (size.empty() || (options.imaging && options.imaging->sinks())) return;
  sink_({{corner, size}, format, std::move(rows)});
}

}  // namespace telegl
