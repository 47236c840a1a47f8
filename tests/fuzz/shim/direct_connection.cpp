#include "tests/fuzz/shim/direct_connection.h"

#include <map>
#include <vector>

#include "proto/opcodes.h"
#include "render-core/threads/thread_pool.h"
#include "server/decoder/batch_reader.h"
#include "server/engine/core_engine.h"
#include "tests/fuzz/choices.h"

namespace telegl::fuzz {
namespace {

ThreadPool& threads() {
  static ThreadPool pool(1);
  return pool;
}

class DirectConnection final : public shim::Connection, private wire::Replies {
 public:
  bool lost() const override { return false; }
  shim::ServerTerms terms() const override { return {wire::highest_opcode, 4}; }
  std::chrono::duration<double> round_trip() const override { return {}; }
  std::shared_ptr<shim::SharedBlock> shared_block(size_t) override { return nullptr; }

  wire::ContextId create_context(const wire::ContextDescription& description,
                                 std::shared_ptr<shim::ErrorMailbox>) override {
    engine_->create_context(++last_id_, description);
    return last_id_;
  }
  wire::SurfaceId create_surface(const wire::SurfaceDescription& description) override {
    engine_->create_surface(++last_id_, description);
    return last_id_;
  }
  bool resize_surface(wire::SurfaceId surface, int32_t width, int32_t height) override {
    return engine_->resize_surface(surface, width, height), true;
  }
  void destroy_context(wire::ContextId context) override { engine_->destroy_context(context); }
  void destroy_surface(wire::SurfaceId surface) override { engine_->destroy_surface(surface); }
  bool bind_surfaces(wire::ContextId context, wire::SurfaceId draw, wire::SurfaceId read) override {
    return engine_->bind_surfaces(context, draw, read), true;
  }
  bool swap_buffers(wire::SurfaceId surface) override { return engine_->swap_buffers(surface), true; }
  bool copy_context(wire::ContextId source, wire::ContextId destination, uint32_t mask) override {
    return engine_->copy_context(source, destination, mask), true;
  }
  bool bind_texture(wire::ContextId context, wire::SurfaceId surface, wire::TextureFormat format) override {
    return engine_->bind_texture(context, surface, format), true;
  }
  bool create_image(wire::ImageId image, wire::ContextId context, const wire::ImageSource& source) override {
    return engine_->create_image(image, context, source), true;
  }
  bool bind_image(wire::ImageId image, wire::ContextId context, uint32_t target) override {
    return engine_->bind_image(image, context, target), true;
  }
  void destroy_image(wire::ImageId image) override { engine_->destroy_image(image); }
  bool present(const shim::FrameRequest&, const shim::Batch*) override {
    return require(false, "a program without a window asks for no frame"), false;
  }

  bool send_chunk(wire::ContextId context, uint64_t total, wire::Bytes part) override {
    if (part.empty()) return true;
    Chunks& chunks = chunks_.try_emplace(context, Chunks{total}).first->second;
    chunks.bytes.insert(chunks.bytes.end(), part.begin(), part.end());
    require(total == chunks.total && chunks.bytes.size() <= total, "chunks stay within their total");
    return true;
  }

  bool send(const shim::Batch& batch) override { return run(batch, nullptr); }
  bool send_and_follow(const shim::Batch& batch, std::shared_ptr<shim::LateReceiver> receiver) override {
    receiver->end(run(batch, receiver.get()));
    return true;
  }
  bool send_and_wait(const shim::Batch& batch, shim::ReplyReceiver& receiver, const char*) override {
    return run(batch, &receiver);
  }

 private:
  struct Chunks {
    uint64_t total;
    std::vector<std::byte> bytes;
  };

  bool run(const shim::Batch& batch, shim::ReplyReceiver* receiver) {
    receiver_ = receiver;
    const auto chunks = chunks_.extract(batch.context);
    require(!chunks || chunks.mapped().bytes.size() == chunks.mapped().total, "chunks add up to their total");
    wire::BatchReader reader(batch.records,
                             chunks ? std::optional<wire::Bytes>(chunks.mapped().bytes) : std::nullopt);
    for (wire::Calls& calls = engine_->calls_for(batch.context); !reader.at_end();) reader.run_next(calls);
    return true;
  }

  shim::ReplyReceiver& receiver() {
    require(receiver_, "only a batch that asks gets a reply");
    return *receiver_;
  }

  void error(std::string_view, uint32_t, std::string_view, bool) override {}
  void answer(std::span<const double> values) override { receiver().answer(values); }
  std::shared_ptr<std::byte[]> reply_buffer(size_t) override { return nullptr; }
  void readback(wire::Readback pixels) override {
    if (const size_t bytes = pixels.row_bytes * pixels.region.height; bytes > 0)
      receiver().readback(pixels.region, {pixels.rows.get(), bytes});
  }

  std::unique_ptr<wire::Engine> engine_ = core_engine_factory(threads())(*this);
  uint32_t last_id_ = 0;
  std::map<wire::ContextId, Chunks> chunks_;
  shim::ReplyReceiver* receiver_ = nullptr;
};

}  // namespace

std::shared_ptr<shim::Connection> connect_directly() { return std::make_shared<DirectConnection>(); }

}  // namespace telegl::fuzz
