// The render core as the state machine sees it. One serves all the contexts of a client.
#pragma once

#include <functional>
#include <utility>

#include "render-core/renderer/readback.h"
#include "render-core/state/objects/renderer.h"
#include "render-core/transfer/transfer.h"

namespace telegl {

class Scheduler;
class SolidTiles;

class CoreRenderer final : public state::Renderer {
 public:
  using ReadbackSink = std::function<void(Readback)>;
  // Gives memory of that size for a readback, or null to have the renderer find its own.
  using ReadbackAllocator = std::function<std::shared_ptr<std::byte[]>(size_t)>;

  CoreRenderer(ThreadPool& threads, ReadbackSink sink, ReadbackAllocator allocate_readback = {});
  ~CoreRenderer() override;

  std::shared_ptr<state::Framebuffer> create_framebuffer(const state::FramebufferConfig& config, Size size);
  // Keeps the colours that fit.
  void resize(state::Framebuffer& framebuffer, Size size);
  void swap_buffers(state::Framebuffer& framebuffer);
  // With all drawing done. It is valid until the renderer is next used.
  ConstImageView front_image(state::Framebuffer& framebuffer);
  // What is known of that image.
  static const SolidTiles& front_tiles(const state::Framebuffer& framebuffer);

  // Whether any call has drawn colours since the last time that this was asked.
  bool take_has_drawn() { return std::exchange(has_drawn_, false); }
  // Those calls, and those that read pixels back, do nothing from now on.
  void stop_drawing() { is_stopped_ = true; }

  Renderer* stand_in() override { return &stand_in_; }
  std::shared_ptr<state::Storage> allocate(Size size, const PixelFormat& format, int layers) override;
  void clear(state::Context& gl, state::ClearedBuffers buffers) override;
  void blit(const state::Context& gl, const state::Blit& blit) override;
  void accumulate(const state::Context& gl, state::AccumulationOperation operation, float value) override;
  void draw(state::Context& gl, const state::Draw& draw) override;
  void trace(const state::Context& gl, const state::Draw& draw, state::PrimitiveSink& sink) override;
  void draw_bitmap(state::Context& gl, Size size, std::array<float, 2> origin, state::Pixels bits) override;
  void draw_pixels(state::Context& gl, const state::ImageLayout& layout, state::Pixels pixels) override;
  void copy_pixels(state::Context& gl, const Rect& source, BaseFormat kind) override;
  void read_pixels(const state::Context& gl, const Rect& source, const PixelFormat& format) override;
  void draw_depth_stencil(const state::Context& gl, const state::ImageLayout& layout,
                          state::Pixels pixels) override;
  void copy_depth_stencil(const state::Context& gl, const Rect& source) override;
  void read_depth_stencil(const state::Context& gl, const Rect& source, const PixelFormat& format) override;
  void write_texture(const state::Context& gl, const state::ImageLayout& layout, state::Pixels pixels,
                     const state::TextureImage& image, state::TexelOffset offset,
                     const Imaging& imaging) override;
  void copy_to_texture(const state::Context& gl, const Rect& source, const state::TextureImage& image,
                       state::TexelOffset offset, const Imaging& imaging) override;
  void read_texture(const state::TextureImage& image, const state::ClientFormat& format) override;
  void write_blocks(state::Pixels blocks, const state::TextureImage& image, const Rect& region,
                    int layer) override;
  void read_blocks(const state::TextureImage& image) override;
  void generate_mipmaps(std::span<const state::TextureImage> levels, ColorSpace space) override;
  void load_colors(const state::ImageLayout& layout, state::Pixels pixels, std::span<Color> colors) override;
  void copy_colors(const state::Context& gl, const Rect& source, std::span<Color> colors) override;
  void read_colors(std::span<const Color> colors, const PixelFormat& held,
                   const state::ImageLayout& layout) override;
  void read_counts(std::span<const std::array<uint32_t, 4>> counts, const PixelFormat& format) override;
  void read_bytes(const std::shared_ptr<const std::byte[]>& bytes, size_t size) override;
  void finish() override;

 private:
  // False if the call is to do nothing.
  bool begin_drawing() {
    has_drawn_ = true;
    return !is_stopped_;
  }
  // A part of a buffer, with all drawing to it done and its samples resolved.
  ConstImageView readable(const state::Framebuffer& framebuffer, const state::Attachment& buffer,
                          const Rect& region);
  void read_back(const ConstImageView& source, Point corner, const PixelFormat& format,
                 const TransferOptions& options);

  // For the two aspects of a depth-stencil `format`.
  void read_back(const ConstImageView& depths, const ConstImageView& indices, Point corner,
                 const PixelFormat& format, const TransferOptions& options);
  // For pixels of 32 or 64 bits, which go unchanged.
  void read_back_bits(const ConstImageView& source, Point corner);

  struct StandIn final : Renderer {
    bool is_stand_in() const override { return true; }
    std::shared_ptr<state::Storage> allocate(Size size, const PixelFormat& format, int layers) override;
  };

  StandIn stand_in_;
  ThreadPool& threads_;
  ReadbackSink sink_;
  ReadbackAllocator allocate_readback_;
  std::unique_ptr<Scheduler> scheduler_;
  bool has_drawn_ = false;
  bool is_stopped_ = false;
};

}  // namespace telegl
