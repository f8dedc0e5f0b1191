#include <fcntl.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <array>
#include <future>
#include <string>
#include <vector>

#include "support/byte_size.hpp"
#include "support/cancellation.hpp"
#include "support/error.hpp"
#include "support/memory_budget.hpp"
#include "support/output.hpp"
#include "support/temporary_folder.hpp"

namespace pathfinder::support {
namespace {

TEST(ByteSize, ReadsTheUsualSpellings) {
  EXPECT_EQ(parse_byte_size("1000"), 1000U);
  EXPECT_EQ(parse_byte_size("64kb"), 64 * kKibibyte);
  EXPECT_EQ(parse_byte_size("1.5G"), 1536 * kMebibyte);
  EXPECT_EQ(parse_byte_size("2 GiB"), 2 * kGibibyte);
  EXPECT_EQ(format_byte_size(1536 * kMebibyte), "1.5 GiB");
}

TEST(ByteSize, RefusesWhatIsNoSize) {
  for (const char* text : {"", "G", "-1M", "2X", "nan", "99999999T", "1GG"}) {
    EXPECT_THROW(parse_byte_size(text), UsageError) << text;
  }
}

TEST(MemoryBudget, ARefusalByTheParentChargesNothing) {
  MemoryBudget parent(100);
  MemoryBudget child(1000, &parent);
  {
    const Reservation held(child, 60);
    EXPECT_THROW(child.charge(60), LimitError);
    EXPECT_EQ(child.used(), 60U);
    EXPECT_EQ(child.available(), 40U);
  }
  EXPECT_EQ(parent.used(), 0U);
}

TEST(MemoryBudget, BoundsAContainer) {
  MemoryBudget budget(4 * kMebibyte);
  std::pmr::vector<char> bytes(3 * kMebibyte, &budget);
  EXPECT_THROW(bytes.resize(5 * kMebibyte), LimitError);
  EXPECT_EQ(budget.used(), 3 * kMebibyte);
}

TEST(Cancellation, TellsATimeLimitFromACancel) {
  EXPECT_THROW(Cancellation(Cancellation::Seconds(0)).check(), LimitError);
  Cancellation unlimited;
  EXPECT_NO_THROW(unlimited.check());
  unlimited.cancel();
  EXPECT_THROW(unlimited.check(), Cancelled);
}

TEST(Output, KeepsTheOrderOfSmallAndLargeWrites) {
  std::string sent;
  Output output([&](std::string_view bytes) { sent += bytes; });
  const std::string large(2 * Output::kCapacity, 'x');
  output.put('a');
  output.write(large);
  output.write("b");
  output.flush();
  EXPECT_EQ(sent, "a" + large + "b");
}

TEST(Output, WaitsForRoomInAPipeThatDoesNotBlock) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  fcntl(ends[1], F_SETFL, O_NONBLOCK);
  auto received = std::async(std::launch::async, [&ends] {
    std::size_t total = 0;
    std::array<char, 256> some{};
    for (ssize_t size = 0; (size = read(ends[0], some.data(), some.size())) > 0;) total += size;
    return total;
  });
  EXPECT_NO_THROW(descriptor_sink(ends[1])(std::string(kMebibyte, 'x')));
  close(ends[1]);
  EXPECT_EQ(received.get(), kMebibyte);
  close(ends[0]);
}

TEST(TemporaryFolder, LivesAsLongAsItsOwner) {
  std::filesystem::path path;
  {
    const TemporaryFolder folder;
    const TemporaryFolder later;
    path = folder.path();
    EXPECT_TRUE(std::filesystem::is_empty(path));
  }
  EXPECT_FALSE(std::filesystem::exists(path));
}

}  // namespace
}  // namespace pathfinder::support
