// What the threads of one query share.

#include <gmock/gmock.h>
#include <sched.h>

#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "support/cancellation.hpp"
#include "support/cores.hpp"
#include "support/error.hpp"
#include "support/warnings.hpp"

namespace pathfinder::support {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Cores, AQueryAlwaysGetsOneAndAHelperOnlyAFreeOne) {
  Cores cores(2);
  const Cores::Lease query = cores.occupy();
  std::optional<Cores::Lease> helper = cores.try_lease();
  ASSERT_TRUE(helper);
  EXPECT_FALSE(cores.try_lease());
  EXPECT_FALSE(cores.is_oversubscribed());
  {
    const Cores::Lease second_query = cores.occupy();
    EXPECT_TRUE(cores.is_oversubscribed());
    helper.reset();
    EXPECT_FALSE(cores.is_oversubscribed());
    EXPECT_FALSE(cores.try_lease());
  }
  EXPECT_TRUE(cores.try_lease());
}

TEST(Cores, AMovedLeaseIsGivenBackOnce) {
  Cores cores(2);
  Cores::Lease lease = cores.occupy();
  lease = cores.occupy();
  const Cores::Lease moved = std::move(lease);
  const auto second = cores.try_lease();
  EXPECT_TRUE(second);
  EXPECT_FALSE(cores.try_lease());
}

TEST(Cores, RacingHelpersNeverTakeTooMany) {
  Cores cores(1);
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      for (int i = 0; i < 20'000; ++i) {
        const auto lease = cores.try_lease();
        ASSERT_FALSE(cores.is_oversubscribed());
      }
    });
  }
}

TEST(Cores, OfTheMachineHeedTheAffinityMask) {
  const std::jthread pinned([] {
    cpu_set_t mask;
    CPU_ZERO(&mask);
    CPU_SET(sched_getcpu(), &mask);
    ASSERT_EQ(sched_setaffinity(0, sizeof mask, &mask), 0);
    EXPECT_EQ(Cores::of_machine(), 1);
  });
}

TEST(ChildCancellation, StopsWithItsAncestorsButNotTheyWithIt) {
  Cancellation root;
  const Cancellation parent(&root);
  Cancellation first(&parent);
  const Cancellation second(&parent);
  first.cancel();
  EXPECT_THROW(first.check(), Cancelled);
  EXPECT_FALSE(parent.stopped() || second.stopped());
  root.cancel();
  EXPECT_THROW(second.check(), Cancelled);
}

TEST(ChildCancellation, HasTheTimeLimitOfItsParent) {
  const Cancellation spent(Cancellation::Seconds(0));
  EXPECT_THAT([&] { Cancellation(&spent).check(); }, ThrowsMessage<LimitError>(HasSubstr("0 s")));
  const Cancellation patient(Cancellation::Seconds(1000));
  EXPECT_GT(Cancellation(&patient).time_left(), Cancellation::Seconds(0));
}

TEST(ChildCancellation, DoesNotRingTheAlarmOfItsParent) {
  const Cancellation parent;
  int rings = 0;
  const Cancellation::Alarm alarm(parent, Cancellation::Seconds(0), [&] { ++rings; });
  const Cancellation child(&parent);
  child.check();
  EXPECT_EQ(rings, 0);
  parent.check();
  EXPECT_EQ(rings, 1);
}

class AdoptedWarnings : public testing::Test {
 protected:
  AdoptedWarnings() {
    query_.set_source(std::make_shared<SourceText>(std::string(100, 'x')));
    helper_.share_source(query_);
  }

  std::vector<std::string> heard_;
  Warnings query_{[this](const Diagnostic& warning) { heard_.push_back(warning.problem); }};
  Warnings helper_;
};

TEST_F(AdoptedWarnings, APlaceKeepsItsFirst) {
  query_.add({0, 1}, "first", "");
  helper_.add({0, 1}, "again", "");
  helper_.add({5, 1}, "elsewhere", "mend it");
  EXPECT_THAT(heard_, ElementsAre("first"));
  query_.adopt(helper_);
  EXPECT_THAT(heard_, ElementsAre("first", "elsewhere"));
  EXPECT_EQ(query_.list().back().text(), helper_.list().back().text());
}

TEST_F(AdoptedWarnings, CountTowardsTheMost) {
  query_.add({99, 1}, "own", "");
  for (std::uint32_t offset = 0; offset < 30; ++offset) helper_.add({offset, 1}, "adopted", "");
  query_.adopt(helper_);
  ASSERT_EQ(heard_.size(), Warnings::kMost + 1);
  EXPECT_EQ(heard_[Warnings::kMost - 1], "adopted");
  EXPECT_THAT(heard_.back(), HasSubstr("there are more"));
}

}  // namespace
}  // namespace pathfinder::support
