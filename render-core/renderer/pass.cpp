#include "render-core/renderer/pass.h"

#include <functional>
#include <utility>

namespace telegl {
namespace {

// A longer pass visits each tile less often. A shorter one finds its primitives still in the cache.
constexpr size_t most_vertices = 96 << 10;
constexpr size_t most_commands = 4096;
constexpr size_t most_bytes = 16 << 20;
constexpr int64_t most_cleared_pixels = 32 << 20;

// With less than this to do, another thread would arrive too late to help.
constexpr size_t fewest_vertices_to_share = 512;
constexpr int64_t fewest_tiles_to_share = 3;
constexpr int64_t fewest_tiles_to_clear_together = 24;

// Fewer leave less to do when the pass is run, and more spend less on waking threads.
constexpr size_t fewest_vertices_for_head_start = 4 << 10;

}  // namespace

void Pass::add(const Clear& clear) {
  if (clear.count == 0 || clear.area.empty()) return;
  cleared_pixels_ += clear.area.rect().size.area();
  if (!empty()) return append({.clear = new (allocate(sizeof clear)) Clear(clear)});
  opened_.assign(Bins::tiles_of(clear.area).size.area(), false);
  opening_ = clear;
}

void Pass::add(const GeometryJob& job, const FragmentProgram& program) {
  Command command{.job = job, .batch = {.program = &program}};
  auto* segments = reinterpret_cast<Segment*>(allocate(job.segments.size_bytes()));
  command.job.segments = {segments, std::ranges::copy(job.segments, segments).out};
  append(command);
  vertices_ += job.vertices;
}

void Pass::add(const SetUpGeometry& geometry, const FragmentProgram& program, const FragmentImage& image) {
  PrimitiveBatch batch{.program = &program, .image = image};
  store(geometry, batch);
  append({.batch = batch});
}

bool Pass::full() const {
  return vertices_ >= most_vertices || commands_.size() >= most_commands || memory_used_ >= most_bytes ||
         (!commands_.empty() && cleared_pixels_ >= most_cleared_pixels);
}

std::byte* Pass::allocate(size_t bytes) {
  const std::lock_guard lock(memory_mutex_);
  memory_used_.store(memory_.used() + bytes, std::memory_order_relaxed);
  return memory_.allocate(bytes);
}

// Commands must not move under a head start. Catching up may use this thread's scratch memory for geometry.
void Pass::append(const Command& command) {
  if (commands_.size() == commands_.capacity()) catch_up();
  commands_.push_back(command);
}

void Pass::store(const SetUpGeometry& geometry, PrimitiveBatch& batch) {
  if (geometry.primitives.empty()) return;
  batch.bins = Bins(
      geometry.primitives, [](const Primitive& primitive) { return primitive.bounds; },
      std::bind_front(&Pass::allocate, this));
  std::byte* next = allocate(geometry.primitives.size_bytes() + geometry.varyings.size_bytes() +
                             geometry.coverage_parameters.size_bytes());
  const auto copy = [&]<class T>(std::span<const T> items) {
    T* copied = reinterpret_cast<T*>(std::exchange(next, next + items.size_bytes()));
    return std::span<const T>(copied, std::ranges::copy(items, copied).out);
  };
  batch.primitives = copy(geometry.primitives);
  batch.layout = geometry.layout;
  batch.varyings = copy(geometry.varyings).data();
  batch.coverage_parameters = copy(geometry.coverage_parameters).data();
}

void Pass::run_commands() try {
  set_up_jobs();
  if (!bounds_.empty()) run_tiles(Bins::tiles_of(bounds_));
  forget();
} catch (...) {
  forget();
  throw;
}

void Pass::run(Box region) try {
  set_up_jobs();
  const Box wanted = region.intersection(bounds_);
  if (!wanted.empty()) {
    // Only one rectangle is ever ahead of the rest. For a second, it is simplest to finish.
    Rect tiles = Bins::tiles_of(wanted);
    if (!finished_tiles_.empty())
      tiles = finished_tiles_.contains(tiles) ? finished_tiles_ : Bins::tiles_of(bounds_);
    run_tiles(tiles);
    finished_tiles_ = tiles;
    finished_commands_ = commands_.size();
  }
  open_all();
  if (bounds_.empty() ||
      (finished_commands_ == commands_.size() && finished_tiles_.contains(Bins::tiles_of(bounds_))))
    forget();
} catch (...) {
  forget();
  throw;
}

void Pass::open(Point tile) {
  if (!opening_) return;
  const Rect tiles = Bins::tiles_of(opening_->area);
  if (!tiles.contains({tile, {1, 1}})) return;
  if (!std::exchange(opened_[(tile.y - tiles.bottom()) * tiles.size.width + tile.x - tiles.left()], true))
    opening_->run(opening_->area.intersection(Bins::box_of_tile(tile)));
}

void Pass::open_all() {
  if (!opening_) return;
  const Rect tiles = Bins::tiles_of(opening_->area);
  threads_.for_each(std::ranges::count(opened_, false) >= fewest_tiles_to_clear_together, tiles.size.height,
                    [&](int row) {
                      for (int x = tiles.left(); x < tiles.right(); ++x) open({x, tiles.bottom() + row});
                    });
  opening_.reset();
}

void Pass::set_up(Command& command) {
  double stipple_count = 0;
  if (command.job.draw) store(set_up_geometry(command.job, stipple_count), command.batch);
}

// A thread that waits for a slow client does the work itself, and to wake another would only take the
// client's core. So that is left until this one has fallen behind.
void Pass::get_ahead() {
  if (vertices_ - vertices_begun_ < fewest_vertices_for_head_start || threads_.size() == 1) return;
  if (head_start_ && !head_start_->done()) return head_start_->hurry();
  catch_up();
  const std::span<Command> fresh = std::span(commands_).subspan(commands_begun_);
  head_start_.emplace(threads_, fresh.size(), [this, fresh](int index) { set_up(fresh[index]); });
  commands_begun_ = commands_.size();
  vertices_begun_ = vertices_;
}

void Pass::catch_up() try {
  if (head_start_) head_start_->finish();
  head_start_.reset();
} catch (...) {
  forget();
  throw;
}

void Pass::set_up_jobs() try {
  const std::span<Command> fresh = std::span(commands_).subspan(commands_begun_);
  threads_.for_each(vertices_ - vertices_begun_ >= fewest_vertices_to_share, fresh.size(),
                    [&](int index) { set_up(fresh[index]); });
  catch_up();
  for (const Command& command : std::span(commands_).subspan(commands_set_up_))
    bounds_ = bounds_.hull(command.bounds());
  commands_set_up_ = commands_begun_ = commands_.size();
  vertices_begun_ = vertices_;
} catch (...) {
  forget();
  throw;
}

void Pass::run_tiles(const Rect& tiles) {
  const size_t first = tiles == finished_tiles_ ? finished_commands_ : 0;
  const std::span<const Command> commands = std::span(commands_).subspan(first);
  const Bins bins(commands, std::mem_fn(&Command::bounds), std::bind_front(&Pass::allocate, this));
  const Rect touched = tiles.intersection(bins.tiles());
  threads_.for_each(touched.size.area() >= fewest_tiles_to_share, touched.size.area(), [&](int index) {
    const Point tile{touched.left() + index % touched.size.width,
                     touched.bottom() + index / touched.size.width};
    const size_t done = finished_tiles_.contains({tile, {1, 1}}) ? finished_commands_ : 0;
    bool is_first = true;
    for (const size_t command : bins.in(tile)) {
      if (first + command < done || !commands[command].touches(tile)) continue;
      if (std::exchange(is_first, false)) open(tile);
      run_command(commands[command], tile);
    }
  });
}

void Pass::run_command(const Command& command, Point tile) const {
  checkpoint();
  if (command.clear) return command.clear->run(command.clear->area.intersection(Bins::box_of_tile(tile)));
  rasterize(command.batch, tile);
}

void Pass::forget() {
  head_start_.reset();
  commands_.clear();
  commands_set_up_ = commands_begun_ = vertices_ = vertices_begun_ = finished_commands_ = 0;
  cleared_pixels_ = 0;
  bounds_ = {};
  finished_tiles_ = {};
  memory_.clear();
  memory_used_ = 0;
}

}  // namespace telegl
