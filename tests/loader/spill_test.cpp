#include "loader/bulk/spill.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/stat.h>

#include <filesystem>
#include <random>

#include "loader/bulk/quad_stream.hpp"
#include "loader/bulk/spilled_texts.hpp"
#include "loader/load.hpp"
#include "rdf_store/store.hpp"
#include "support/temporary_folder.hpp"

namespace pathfinder::loader {
namespace {

namespace fs = std::filesystem;
using support::kKibibyte;

/// The disk space of the files under `folder` that this process has open, with a name or none.
std::uint64_t space_of_open_files(const std::string& folder) {
  std::uint64_t bytes = 0;
  for (const fs::path& link : fs::directory_iterator("/proc/self/fd")) {
    std::error_code closed;
    struct stat status {};
    if (fs::read_symlink(link, closed).string().starts_with(folder + '/') &&
        stat(link.c_str(), &status) == 0) {
      bytes += status.st_blocks * 512;
    }
  }
  return bytes;
}

class Spills : public testing::Test {
 protected:
  support::TemporaryFolder folder_;
  std::shared_ptr<SpillFile> file_ = std::make_shared<SpillFile>(folder_.path(), 16 * kKibibyte);
  std::mt19937_64 random_{1};
};

TEST_F(Spills, SpaceComesBackAsTheLastReaderPassesIt) {
  constexpr std::uint64_t kCount = 256 * kKibibyte;
  SpillWriter first(file_, 1000);
  SpillWriter second(file_, 3000);
  for (std::uint64_t n = 0; n < kCount; ++n) {
    first.write_value(n);
    second.write_value(~n);
  }
  Spill shared = first.finish();
  SpillReader other(second.finish(), 500);
  const std::uint64_t whole = space_of_open_files(fs::canonical(folder_.path()));
  const auto share_left = [&] {
    return 100 * space_of_open_files(fs::canonical(folder_.path())) / whole;
  };
  const auto read_half = [](SpillReader& in) {
    for (std::uint64_t n = 0; n < kCount / 2; ++n) ASSERT_EQ(in.read_value<std::uint64_t>(), n);
  };
  SpillReader early(shared, 500);
  SpillReader late(std::move(shared), 500);
  read_half(early);
  EXPECT_GT(share_left(), 95U);
  read_half(late);
  EXPECT_LT(share_left(), 80U);
  for (std::uint64_t n = 0; n < kCount; ++n) ASSERT_EQ(other.read_value<std::uint64_t>(), ~n);
  EXPECT_LT(share_left(), 30U);
}

TEST_F(Spills, TextsComeBackWhateverTheyShare) {
  std::vector<std::string> texts;
  const std::string starts[] = {"", "\"", "<a:", "<http://example.org/", "_:"};
  const std::string ends[] = {"", "\"", ">", "\"@en", "\"^^<http://example.org/type>"};
  for (int i = 0; i < 5000; ++i) {
    std::string middle(random_() % (i % 50 == 0 ? 900 : 12), 'a');
    for (char& c : middle) c = random_() % 4 == 0 ? 'b' : 'a';
    texts.push_back(starts[random_() % 5] + middle + ends[random_() % 5]);
  }
  SpillWriter out(file_, 256);
  TextCoder writer;
  for (const std::string& text : texts) writer.write(text, out);
  SpillReader in(out.finish(), 256);
  TextCoder reader;
  for (const std::string& text : texts) ASSERT_EQ(reader.read(in), text);
  EXPECT_TRUE(in.at_end());
}

TEST_F(Spills, AnyStretchOfQuadsCanBeRead) {
  std::vector<SpilledQuad> quads(10'000);
  QuadStream::Writer out(file_, 256);
  const auto any_id = [&] { return static_cast<LocalId>(random_() >> (32 + random_() % 32)); };
  QuadContext context;
  for (SpilledQuad& quad : quads) {
    if (random_() % 3 == 0) context = {any_id(), random_() % 2 == 0 ? 0 : any_id()};
    quad = {any_id(), random_() % 2 == 0 ? any_id() : random_() >> 2, context};
    out.add(quad);
  }
  const QuadStream stream = out.finish();
  for (const std::size_t first : {0, 1, 4095, 4096, 4097, 8192, 9999}) {
    const std::size_t count = std::min<std::size_t>(5000, quads.size() - first);
    QuadStream::Reader in(stream, first, count, 256);
    std::size_t place = first;
    for (auto some = in.next(); !some.empty(); some = in.next()) {
      for (const auto& [subject, object, its_context] : some) {
        const SpilledQuad& quad = quads.at(place++);
        ASSERT_TRUE(subject == quad.subject && object == quad.object &&
                    its_context == quad.context);
      }
    }
    EXPECT_EQ(place, first + count);
  }
}

// Each predicate in turn goes through the subjects, so every segment has most terms anew.
TEST_F(Spills, ALoadOfManySegmentsTakesLittleMoreDiskThanItsStore) {
  std::string text;
  for (int i = 0; i < 400'000; ++i) {
    text += fmt::format(
        "<http://example.org/entity/{}> <http://example.org/p{}> "
        "<http://example.org/entity/{}> .\n",
        i % 4000 * 25 + random_() % 25, i / 4000, random_() % 100'000);
  }
  const Document document = Document::in_memory(text, "data");
  const std::string db = fs::canonical(folder_.path()) / "db";
  auto store = rdf_store::Store::open(db, rdf_store::Store::Access::kCreate);
  std::uint64_t peak = 0;
  std::size_t calls = 0;
  const auto measure = [&](const LoadProgress&) {
    if (++calls % 16 == 0) peak = std::max(peak, space_of_open_files(db));
  };
  load(store, {&document, 1}, {.memory = 8192 * kKibibyte, .on_progress = measure});
  EXPECT_GT(peak, store.bytes_on_disk() / 2);
  EXPECT_LT(peak, store.bytes_on_disk() * 2);
}

}  // namespace
}  // namespace pathfinder::loader
