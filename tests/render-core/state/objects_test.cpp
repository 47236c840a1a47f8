// What writing a context down needs of its objects: ids, lists of names, and display lists that are data.
#include "machine.h"
#include "render-core/state/objects/buffer.h"
#include "render-core/state/wire/draw_plan.h"

namespace telegl::state {
namespace {

TEST(ObjectIds, DifferBetweenKindsAndBetweenContextsOfAShareGroup) {
  Machine first, second(true, first.gl.shared);
  first.run<call::BindTexture>(GL_TEXTURE_2D, 1);
  second.run<call::BindBuffer>(GL_ARRAY_BUFFER, 1);
  first.run<call::BindRenderbuffer>(GL_RENDERBUFFER, 1);
  second.run<call::BindFramebuffer>(GL_FRAMEBUFFER, 1);
  first.run<call::BeginQuery>(GL_SAMPLES_PASSED, 1);
  second.compile(1, [] {});
  const SharedObjects& shared = *first.gl.shared;
  EXPECT_THAT(
      (std::vector{shared.textures.find(1)->id, shared.buffers.find(1)->id, shared.renderbuffers.find(1)->id,
                   shared.framebuffers.find(1)->id, first.gl.queries.find(1)->id, shared.lists.find(1)->id}),
      testing::ElementsAre(1, 2, 3, 4, 5, 6));
}

TEST(ObjectIds, TellADeletedObjectFromTheNextOfItsName) {
  Machine first, second(true, first.gl.shared);
  first.run<call::BindTexture>(GL_TEXTURE_2D, 7);
  const ObjectId id = first.gl.shared->textures.find(7)->id;
  second.run<call::DeleteTextures>(1, values<GLuint>({7}));
  second.run<call::BindTexture>(GL_TEXTURE_2D, 7);
  EXPECT_EQ(first.gl.texture_unit().bound[TextureKind::two_dimensional]->id, id);
  EXPECT_NE(second.gl.texture_unit().bound[TextureKind::two_dimensional]->id, id);
}

TEST(ObjectIds, LastThroughNewStorage) {
  Machine machine;
  machine.run<call::BindRenderbuffer>(GL_RENDERBUFFER, 5);
  machine.run<call::RenderbufferStorage>(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
  EXPECT_EQ(machine.gl.renderbuffer->size.width, 4);
  EXPECT_EQ(machine.gl.renderbuffer->id, 1);
}

TEST(NameTables, ListUsedAndReservedNamesInOrder) {
  using testing::Pair;
  Machine machine;
  machine.run<call::GenTextures>(3);
  for (const GLuint name : {9, 3}) machine.run<call::BindTexture>(GL_TEXTURE_2D, name);
  machine.run<call::DeleteTextures>(1, values<GLuint>({2}));
  EXPECT_THAT(machine.gl.shared->textures.entries(),
              testing::ElementsAre(Pair(1, testing::IsNull()), Pair(3, testing::NotNull()),
                                   Pair(9, testing::NotNull())));
}

// Each of these copies a record's data alone, as writing it down and reading it back would.
CompiledDraw from_data(const CompiledDraw& draw) {
  return draw.stored() ? CompiledDraw(*draw.stored()) : CompiledDraw();
}
ListRecord from_data(const CallRecord& record) { return record; }
ListRecord from_data(const StepsRecord& record) { return record; }
ListRecord from_data(const ArrayDrawRecord& record) {
  return ArrayDrawRecord{record.opcode, from_data(record.vertices)};
}
ListRecord from_data(const std::unique_ptr<const BatchRecord>& batch) {
  return std::make_unique<const BatchRecord>(BatchRecord{batch->has_primitives, batch->has_end, batch->before,
                                                         from_data(batch->vertices), batch->after});
}

void draw_many_indexed_points(Machine& machine) {
  constexpr int count = 2000;
  std::vector<uint32_t> data{std::bit_cast<uint32_t>(5.F), std::bit_cast<uint32_t>(6.F),
                             std::bit_cast<uint32_t>(7.F)};
  for (int i = 0; i < count; ++i) data.push_back(i % 2);
  const PlannedArray positions{.size = 2, .type = GL_FLOAT, .stride = 4};
  const PlannedRun run{0, count};
  PlanHead head{.mode = GL_POINTS, .vertex_count = 2};
  head.indexed = true;
  head.index_type = GL_UNSIGNED_INT;
  head.indices.offset = 12;
  std::vector<uint32_t> words;
  DrawPlan{head, {&positions, 1}, {&run, 1}}.write(words);
  machine.run<call::DrawElements>(std::span<const uint32_t>(words), std::as_bytes(std::span(data)));
}

void make_every_kind_of_record(Machine& machine) {
  machine.run<call::MultMatrixd>(values<double>({1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 3, 0, 0, 1}));
  machine.run<call::Fogiv>(GL_FOG_COLOR, values<GLint>({INT32_MAX, 0, INT32_MAX / 2, 0}));
  machine.run<call::Color4f>(1.F, 0.F, 0.F, 1.F);
  machine.run<call::Rectf>(0.F, 0.F, 1.F, 2.F);
  draw_many_indexed_points(machine);
  machine.run<call::Begin>(GL_POINTS);
  machine.run<call::Vertex3f>(4.F, 5.F, 6.F);
}

TEST(ListRecords, DoWhatTheirCallsDidOnceTheOriginalsAndTheirCachesAreGone) {
  Machine direct, restored;
  make_every_kind_of_record(direct);
  {
    Machine original;
    original.compile(1, [&] { make_every_kind_of_record(original); });
    DisplayList list;
    std::vector<size_t> kinds;
    for (const ListRecord& record : original.gl.shared->lists.find(1)->records) {
      list.records.push_back(
          std::visit([](const auto& kind) -> ListRecord { return from_data(kind); }, record));
      kinds.push_back(record.index());
    }
    ASSERT_THAT(kinds, testing::ElementsAre(0, 0, 1, 3, 2));
    restored.gl.shared->lists[1] = std::make_shared<const DisplayList>(std::move(list));
  }
  restored.run<call::CallList>(1);
  for (Machine* machine : {&direct, &restored}) machine->run<call::End>();
  EXPECT_THAT(restored.errors, testing::IsEmpty());
  EXPECT_EQ(restored.drawn().size(), 2005);
  EXPECT_TRUE(restored.drawn() == direct.drawn());
  EXPECT_EQ(restored.gl.fog.color, direct.gl.fog.color);
}

TEST(ListRecords, KeepArraysAlignedAfterArgumentsOfOddSizes) {
  const std::vector<std::byte> bytes = write_arguments(uint8_t{1}, values<double>({2, 3}), Pixels{}, 4.F);
  const auto [flag, numbers, pixels, last] =
      read_arguments<uint8_t, std::span<const double>, Pixels, float>(bytes);
  EXPECT_EQ(flag, 1);
  EXPECT_EQ(reinterpret_cast<uintptr_t>(numbers.data()) % alignof(double), 0);
  EXPECT_EQ(std::vector(numbers.begin(), numbers.end()), (std::vector<double>{2, 3}));
  EXPECT_TRUE(pixels.empty());
  EXPECT_EQ(last, 4.F);
}

}  // namespace
}  // namespace telegl::state
