#include "render-core/renderer/pass.h"

#include <utility>

#include "render-core/threads/thread_pool.h"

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

}  // namespace

void Pass::add(const Clear& clear) {
  if (clear.count == 0 || clear.area.empty()) return;
  cleared_pixels_ += clear.area.rect().size.area();
  if (!empty()) return commands_.push_back({.clear = &(memory_.make<Clear>() = clear)});
  opened_.assign(Bins::tiles_of(clear.area).size.area(), false);
  opening_ = clear;
}

void Pass::add(const GeometryJob& job, const FragmentProgram& program) {
  commands_.push_back({.job = job, .batch = {.program = &program}});
  vertices_ += job.vertices;
}

void Pass::add(const SetUpGeometry& geometry, const FragmentProgram& program, const FragmentImage& image) {
  PrimitiveBatch batch{.program = &program, .image = image};
  store(geometry, batch);
  commands_.push_back({.batch = batch});
}

bool Pass::full() const {
  return vertices_ >= most_vertices || commands_.size() >= most_commands || memory_.used() >= most_bytes ||
         (!commands_.empty() && cleared_pixels_ >= most_cleared_pixels);
}

void Pass::store(const SetUpGeometry& geometry, PrimitiveBatch& batch) {
  if (geometry.primitives.empty()) return;
  const auto allocate = [this](size_t bytes) {
    const std::lock_guard lock(memory_mutex_);
    return memory_.allocate(bytes);
  };
  batch.bins = Bins(
      geometry.primitives, [](const Primitive& primitive) { return primitive.bounds; }, allocate);
  std::byte* next = allocate(geometry.primitives.size_bytes() + geometry.varyings.size_bytes() +
                             geometry.figures.size_bytes());
  const auto copy = [&]<class T>(std::span<const T> items) {
    T* copied = reinterpret_cast<T*>(std::exchange(next, next + items.size_bytes()));
    return std::span<const T>(copied, std::ranges::copy(items, copied).out);
  };
  batch.primitives = copy(geometry.primitives);
  batch.varyings = copy(geometry.varyings).data();
  batch.figures = copy(geometry.figures).data();
}

void Pass::make_room() try {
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

void Pass::set_up_jobs() {
  const std::span<Command> fresh = std::span(commands_).subspan(commands_set_up_);
  size_t vertices = 0;
  for (const Command& command : fresh) vertices += command.job.vertices;
  threads_.for_each(vertices >= fewest_vertices_to_share, fresh.size(), [&](int index) {
    Command& command = fresh[index];
    double stipple_count = 0;
    if (command.job.draw) store(set_up_geometry(command.job, stipple_count), command.batch);
  });
  for (const Command& command : fresh) bounds_ = bounds_.hull(command.bounds());
  commands_set_up_ = commands_.size();
}

void Pass::run_tiles(const Rect& tiles) {
  const size_t first = tiles == finished_tiles_ ? finished_commands_ : 0;
  const std::span<const Command> commands = std::span(commands_).subspan(first);
  const Bins bins(commands, std::mem_fn(&Command::bounds),
                  [this](size_t bytes) { return memory_.allocate(bytes); });
  const Rect touched = tiles.intersection(bins.tiles());
  threads_.for_each(touched.size.area() >= fewest_tiles_to_share, touched.size.area(), [&](int index) {
    const Point tile{touched.left() + index % touched.size.width,
                     touched.bottom() + index / touched.size.width};
    const size_t done = finished_tiles_.contains({tile, {1, 1}}) ? finished_commands_ : 0;
    bool is_first = true;
    for (const size_t command : bins.in(tile)) {
      if (first + command < done) continue;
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
  commands_.clear();
  commands_set_up_ = vertices_ = finished_commands_ = 0;
  cleared_pixels_ = 0;
  bounds_ = {};
  finished_tiles_ = {};
  memory_.clear();
}

}  // namespace telegl
