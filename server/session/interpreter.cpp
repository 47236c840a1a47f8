#include "server/session/interpreter.h"

#include "proto/stream.h"
#include "render-core/state/api/limits.h"
#include "render-core/state/api/profile.h"

namespace telegl::server {
namespace {

using std::to_string;
using wire::ProtocolError;
using Message = v1::ClientMessage;

// For all of a client's contexts together.
constexpr size_t max_attached_bytes = 2 * wire::max_payload_bytes;

wire::Config decode(const v1::Config& config) {
  if (!v1::Config::Colors_IsValid(config.colors()))
    throw ProtocolError("a config's colours are none that this server knows");
  if (config.colors() != v1::Config::RGB8 &&
      (config.accum_bits() != 0 || config.index_bits() != 0 || config.srgb()))
    throw ProtocolError("only colours of 8 bits go with accumulation, indices or sRGB");
  return {.double_buffered = config.double_buffered(),
          .alpha_bits = config.alpha_bits(),
          .depth_bits = config.depth_bits(),
          .stencil_bits = config.stencil_bits(),
          .accum_bits = config.accum_bits(),
          .samples = config.samples(),
          .index_bits = config.index_bits(),
          .colors = static_cast<wire::Colors>(config.colors()),
          .srgb = config.srgb()};
}

wire::ContextDescription decode(const v1::CreateContext& request) {
  if (static_cast<size_t>(request.profile()) >= state::offered_profiles.size())
    throw ProtocolError("a context's profile is none that this server knows");
  return {decode(request.config()), request.share_with(), static_cast<uint8_t>(request.profile())};
}

void check_surface_size(int32_t width, int32_t height) {
  if (std::min(width, height) >= 0 && std::max(width, height) <= limits::surface_size) return;
  throw ProtocolError("a surface of " + to_string(width) + "x" + to_string(height) + " is not from 0 to " +
                      to_string(limits::surface_size) + " a side");
}

wire::Presentation decode(const v1::Present& request) {
  if (!v1::Present::Source_IsValid(request.source()) || !v1::Present::Format_IsValid(request.format()))
    throw ProtocolError("a frame's source or format is none that this server knows");
  return {request.surface(), static_cast<wire::FrameSource>(request.source()),
          static_cast<wire::FrameFormat>(request.format()), request.age()};
}

}  // namespace

Interpreter::Interpreter(const wire::EngineFactory& make_engine, std::shared_ptr<Outbox> outbox,
                         const v1::Welcome& terms, const WorkOwner& owner, std::shared_ptr<Budget> contexts)
    : owner_(owner.with_overdraft(true)),
      contexts_(std::move(contexts)),
      outbox_(std::move(outbox)),
      zstd_(terms.capabilities().zstd()) {
  const WorkingFor working_for(owner_);
  engine_ = make_engine(*outbox_);
  if (terms.capabilities().pieces()) cache_.emplace(terms.cache_bytes());
}

void Interpreter::begin(Message message) {
  const WorkingFor working_for(owner_);
  if (message.pieces_size() > 0) restore_pieces(message);
  if (const auto buffer = message.has_room() ? shared_bytes(message.room(), false) : std::nullopt)
    outbox_->offer_reply_buffer(memory_, *buffer);
  if (message.has_batch()) return begin_batch(std::move(message));
  carry_out(message);
  outbox_->end_message(message.acknowledge());
}

void Interpreter::carry_out(const Message& message) {
  switch (message.body_case()) {
    case Message::kHello: throw ProtocolError("a second hello");
    case Message::kUseSharedMemory: return;
    case Message::kCreateContext:
    case Message::kCreateSurface:
    case Message::kResizeSurface: return allocate(message);
    case Message::kDestroyContext:
      engine_->destroy_context(message.destroy_context().context());
      take_attachment(message.destroy_context().context());
      contexts_->give_back(1);
      --activity_.contexts;
      return;
    case Message::kDestroySurface:
      engine_->destroy_surface(message.destroy_surface().surface());
      --activity_.surfaces;
      return;
    case Message::kBindSurfaces: {
      const v1::BindSurfaces& binding = message.bind_surfaces();
      return engine_->bind_surfaces(binding.context(), binding.draw(), binding.read());
    }
    case Message::kSwapBuffers: return engine_->swap_buffers(message.swap_buffers().surface());
    case Message::kPresent: return engine_->present(decode(message.present()));
    case Message::kCopyContext: {
      const v1::CopyContext& copy = message.copy_context();
      return engine_->copy_context(copy.source(), copy.destination(), copy.mask());
    }
    case Message::kBindTexture: {
      const v1::BindTexture& binding = message.bind_texture();
      if (!v1::BindTexture::Format_IsValid(binding.format()))
        throw ProtocolError("a texture's format is none that this server knows");
      return engine_->bind_texture(binding.context(), binding.surface(),
                                   static_cast<wire::TextureFormat>(binding.format()));
    }
    case Message::kCreateImage: {
      const v1::CreateImage& image = message.create_image();
      return engine_->create_image(image.image(), image.context(),
                                   {image.target(), image.name(), image.level(), image.layer()});
    }
    case Message::kBindImage: {
      const v1::BindImage& binding = message.bind_image();
      return engine_->bind_image(binding.image(), binding.context(), binding.target());
    }
    case Message::kDestroyImage: return engine_->destroy_image(message.destroy_image().image());
    case Message::kChunk: return add_chunk(message.chunk(), data_of(message));
    default:
      throw ProtocolError("message " + to_string(message.number()) + " is of no kind that this server knows");
  }
}

void Interpreter::allocate(const Message& message) try {
  const WorkingFor refusable(owner_.with_overdraft(false));
  if (message.has_create_context()) {
    create_context(message.create_context());
  } else if (message.has_resize_surface()) {
    const v1::ResizeSurface& request = message.resize_surface();
    check_surface_size(request.width(), request.height());
    engine_->resize_surface(request.surface(), request.width(), request.height());
  } else {
    const v1::CreateSurface& request = message.create_surface();
    check_surface_size(request.width(), request.height());
    engine_->create_surface(request.surface(), {decode(request.config()), request.width(), request.height()});
    ++activity_.surfaces;
  }
} catch (const std::bad_alloc&) {
  v1::ServerMessage reply;
  reply.mutable_no_room();
  outbox_->reply(std::move(reply));
}

void Interpreter::create_context(const v1::CreateContext& request) {
  if (!contexts_->try_take(1)) throw std::bad_alloc();
  try {
    engine_->create_context(request.context(), decode(request));
  } catch (...) {
    contexts_->give_back(1);
    throw;
  }
  ++activity_.contexts;
}

Activity Interpreter::activity() const {
  Activity activity = activity_;
  activity.frames = engine_->frames();
  return activity;
}

wire::Readback Interpreter::picture(int32_t longest_side) try {
  const WorkingFor working_for(owner_);
  return engine_->picture(longest_side);
} catch (const std::bad_alloc&) {
  return {};
}

void Interpreter::add_chunk(const v1::Chunk& chunk, const wire::Blob& data) {
  engine_->calls_for(chunk.context());  // Refuses an unknown context.
  if (data.size() == 0) throw ProtocolError("a chunk is empty");
  if (chunk.total() > wire::max_payload_bytes)
    throw ProtocolError("a payload of " + to_string(chunk.total()) + " bytes is over the limit of " +
                        to_string(wire::max_payload_bytes));
  const auto [entry, is_first] = attachments_.try_emplace(chunk.context(), chunk.total());
  if (is_first) attached_bytes_ += chunk.total();
  if (attached_bytes_ > max_attached_bytes)
    throw ProtocolError("unfinished payloads are over the limit of " + to_string(max_attached_bytes) +
                        " bytes");
  if (chunk.total() != entry->second.total())
    throw ProtocolError("the chunks of a payload differ in their total");
  entry->second.append(data);
}

void Interpreter::begin_batch(Message message) {
  batch_ = std::make_unique<RunningBatch>();
  batch_->next_call = message.batch().first_call();
  batch_->attachment = take_attachment(message.batch().context());
  batch_->message = std::move(message);

  std::optional<wire::Bytes> attached;
  if (batch_->attachment) {
    attached = batch_->attachment->bytes();
    if (batch_->attachment->size() != batch_->attachment->total())
      throw ProtocolError("a batch comes after only " + to_string(batch_->attachment->size()) +
                          " of its payload's " + to_string(batch_->attachment->total()) + " bytes");
  }
  const v1::Batch& batch = batch_->message.batch();
  if (batch.has_attachment())
    attached = shared_bytes(batch.attachment(), batch.attachment().size() <= Attachment::always_taken_bytes);
  batch_->reader.emplace(data_of(batch_->message).bytes(batch_->decompressed), attached,
                         batch.has_attachment());
  if (!attached && (batch.has_attachment() || batch_->attachment)) batch_->reader->note_lost_attachment();
}

void Interpreter::run_calls(const TimeSlice& slice) {
  const WorkingFor working_for(owner_);
  const v1::Batch& batch = batch_->message.batch();
  if (!run_until(slice, engine_->calls_for(batch.context()))) return;
  if (batch.has_present()) engine_->present(decode(batch.present()));
  outbox_->end_message(batch_->message.acknowledge());
  batch_.reset();
}

// Returns whether the batch has no calls left.
bool Interpreter::run_until(const TimeSlice& slice, wire::Calls& calls) try {
  const WorkingFor refusable(owner_.with_overdraft(false));
  const wire::ContextId context = batch_->message.batch().context();
  wire::BatchReader& reader = *batch_->reader;
  while (!reader.at_end()) {
    outbox_->begin_call(context, batch_->next_call);
    const size_t count = reader.run_next(calls);
    batch_->next_call += count;
    activity_.calls += count;
    // After the last call the batch ends first, so that its reply carries the acknowledgement.
    if (!reader.at_end() && (outbox_->backed_up() || slice.over())) return false;
  }
  if (reader.has_omitted_contents()) report_lost_attachment();
  return true;
} catch (const wire::LostPayload&) {
  report_lost_attachment();
  return true;
}

// The call that uses a batch's attachment is its last.
void Interpreter::report_lost_attachment() {
  const WorkingFor working_for(owner_);
  outbox_->error("an upload", wire::out_of_memory_code, "there is no memory for its data", false);
}

std::optional<Attachment> Interpreter::take_attachment(wire::ContextId context) {
  auto entry = attachments_.extract(context);
  if (!entry) return std::nullopt;
  attached_bytes_ -= entry.mapped().total();
  return std::move(entry.mapped());
}

void Interpreter::restore_pieces(Message& message) {
  if (!cache_) throw ProtocolError("a message names pieces, but the welcome granted no cache");
  std::vector<wire::Piece> pieces;
  for (const v1::Piece& piece : message.pieces())
    pieces.push_back({piece.offset(), piece.size(), {piece.hash_low(), piece.hash_high()}, piece.known()});
  std::string scratch;
  message.set_data(cache_->restore(data_of(message).bytes(scratch), pieces));
  message.clear_decompressed_size();
}

std::optional<std::span<std::byte>> Interpreter::shared_bytes(const v1::SharedRange& range,
                                                              bool may_overdraw) try {
  if (!memory_) throw ProtocolError("a message names shared memory, and there is none");
  const std::span<std::byte> bytes = memory_->range(range.offset(), range.size());
  const WorkingFor working_for(owner_.with_overdraft(may_overdraw));
  memory_charge_.raise_to(size_t{range.offset()} + range.size());
  return bytes;
} catch (const std::bad_alloc&) {
  return std::nullopt;
}

wire::Blob Interpreter::data_of(const Message& message) const {
  if (message.decompressed_size() != 0 && !zstd_)
    throw ProtocolError("data is compressed, but the hello did not ask for zstd");
  return {message.data(), message.decompressed_size()};
}

}  // namespace telegl::server
