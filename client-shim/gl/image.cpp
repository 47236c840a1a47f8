#include "client-shim/gl/image.h"

#include <map>
#include <set>

#include "client-shim/connection/log.h"
#include "client-shim/gl/context.h"
#include "client-shim/gl/entry_points.h"
#include "render-core/state/context/shared_image.h"

namespace telegl::shim {
namespace {

struct LiveImages {
  ForkSafeMutex mutex;
  std::map<const void*, std::weak_ptr<Image>> by_handle;
  std::set<wire::ImageId> ids;
  std::atomic<wire::ImageId> last_id = 0;
};

// Never destroyed: programs call EGL from their exit handlers.
LiveImages& live_images() {
  static auto* const instance = new LiveImages;
  return *instance;
}

bool is_live_image(wire::ImageId id) {
  const std::scoped_lock lock(live_images().mutex);
  return live_images().ids.contains(id);
}

state::Result<> attach_image(Context& context, GLenum target, const void* handle) {
  state::Context& gl = context.gl();
  if (!gl.profile.has(state::Feature::OES_EGL_image) || gl.primitive)
    return state::invalid_operation("the call cannot be made in this context, or now");
  const std::shared_ptr<Image> image = Image::find(handle);
  if (!image || image->connection() != context.connection())
    return state::invalid_value("that is no EGLImage");
  const auto lock = context.lock_for_direct_change();
  context.catch_up();
  TRY(import_image(gl, target, image->pixels()));
  context.connection()->bind_image(image->pixels().id, context.id(), target);
  return {};
}

void attach_image(const char* call, GLenum target, GLenum only_target, const void* handle) {
  Context* context = Context::current();
  if (!context) return;
  state::Result<> attached =
      target == only_target ? attach_image(*context, target, handle) : state::not_accepted("target", target);
  if (!attached) context->refuse(call, *attached.take_refusal());
}

}  // namespace

std::variant<std::shared_ptr<Image>, Image::Failure> Image::create(Context& context,
                                                                   const wire::ImageSource& source,
                                                                   const void* handle) {
  if (!context.connection()->terms().images) {
    log_line("the server is of an older release, which has no EGLImages");
    return Failure::older_server;
  }
  send_pending_calls();
  const auto lock = context.lock_shared_objects();
  context.group().make_way(context.stream(), Access::alters);
  context.stream().send_shared_calls();

  state::SharedObjects& objects = *context.group().objects;
  const auto [target, name, level, layer] = source;
  if (is_live_image(image_of_source(objects, target, name, level))) return Failure::already_shared;
  auto pixels = export_image(objects, ++live_images().last_id, target, name, level, layer);
  if (!pixels)
    return pixels.take_refusal()->code == GL_INVALID_OPERATION ? Failure::bad_level : Failure::bad_source;
  context.connection()->create_image(pixels->id, context.id(), source);

  auto image = std::make_shared<Image>(context.connection(), *pixels, handle);
  const std::scoped_lock listing(live_images().mutex);
  live_images().by_handle[handle] = image;
  live_images().ids.insert(pixels->id);
  return image;
}

std::shared_ptr<Image> Image::find(const void* handle) {
  const std::scoped_lock lock(live_images().mutex);
  const auto found = live_images().by_handle.find(handle);
  return found == live_images().by_handle.end() ? nullptr : found->second.lock();
}

Image::Image(std::shared_ptr<Connection> connection, const state::SharedImage& pixels, const void* handle)
    : connection_(std::move(connection)),
      pixels_(std::make_unique<state::SharedImage>(pixels)),
      handle_(handle) {}

Image::~Image() {
  connection_->destroy_image(pixels_->id);
  const std::scoped_lock lock(live_images().mutex);
  live_images().by_handle.erase(handle_);
  live_images().ids.erase(pixels_->id);
}

void entry::EGLImageTargetTexture2DOES(GLenum target, GLeglImageOES image) {
  attach_image("glEGLImageTargetTexture2DOES", target, GL_TEXTURE_2D, image);
}

void entry::EGLImageTargetRenderbufferStorageOES(GLenum target, GLeglImageOES image) {
  attach_image("glEGLImageTargetRenderbufferStorageOES", target, GL_RENDERBUFFER, image);
}

// Only the shim's state machine looks at the modes of unpacking, since images cross the wire in tight rows.
void define_texture(uint32_t target, Size size, bool has_alpha, std::span<const uint8_t> bytes) {
  Context* context = Context::current();
  if (!context) return;
  state::Context& gl = context->gl();
  const GLuint buffer = gl.unpack_buffer ? gl.unpack_buffer->name : 0;
  const state::PixelStore modes = std::exchange(gl.unpack, {});
  gl.unpack.alignment = 1;
  if (buffer != 0) entry::BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
  const GLenum format = has_alpha ? GL_RGBA : GL_RGB;
  entry::TexImage2D(target, 0, format, size.width, size.height, 0, format, GL_UNSIGNED_BYTE, bytes.data());
  if (buffer != 0) entry::BindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
  gl.unpack = modes;
}

}  // namespace telegl::shim
