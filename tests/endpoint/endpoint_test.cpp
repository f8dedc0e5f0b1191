// The parts that need no socket. The pytest files beside this one drive the whole server.

#include <gtest/gtest.h>

#include <array>
#include <string>
#include <thread>
#include <vector>

#include "endpoint/http/form.hpp"
#include "endpoint/http/negotiation.hpp"
#include "endpoint/lane.hpp"

namespace pathfinder::endpoint {
namespace {

TEST(Negotiation, FollowsWeightsThenSpecificityThenTheServersOrder) {
  constexpr std::array<std::string_view, 3> kOffers = {"application/json", "text/tsv", "text/csv"};
  const std::vector<std::pair<std::string_view, std::string_view>> cases = {
      {"", "application/json"},
      {" , ,", "application/json"},
      {"*/*", "application/json"},
      {"text/*", "text/tsv"},
      {"TEXT/CSV ; charset=UTF-8", "text/csv"},
      {"text/csv, text/tsv", "text/tsv"},
      {"*/*, text/csv", "text/csv"},
      {"text/tsv;q=0.5, text/csv;Q=0.501", "text/csv"},
      {"text/csv;q=0.1, */*", "application/json"},
      {"text/*, text/tsv;q=0", "text/csv"},
      {"text/csv;q=0.1, text/tsv;q=0.5, text/csv;header=present", "text/csv"},
      {"text/html, image/gif, *; q=.2", "application/json"},
      {R"(text/csv;x="a\",text/tsv,";q=0.5, application/json;q=0.4)", "text/csv"},
      {"text/tsv;q=7, application/json", "application/json"},
      {"text/csv;q=lots", "text/csv"},
      {"text/csv;q=nan", "none"},
      {"*/*;q=0", "none"},
      {"text/html, text, /*, \"\\", "none"},
  };
  for (const auto& [accept, expected] : cases) {
    const auto index = http::negotiate(accept, kOffers);
    EXPECT_EQ(index ? kOffers[*index] : "none", expected) << accept;
  }
}

TEST(Negotiation, GzipIsUsedOnlyWhenAskedFor) {
  for (const char* field : {"gzip", "br, GZIP;q=0.1", "*", "gzip, identity"}) {
    EXPECT_TRUE(http::wants_gzip(field)) << field;
  }
  for (const char* field :
       {"", "identity", "br", "gzip;q=0", "*, gzip;q=0", "gzip;q=.5, identity"}) {
    EXPECT_FALSE(http::wants_gzip(field)) << field;
  }
}

TEST(Parameters, AreDecodedOnceAndLeniently) {
  http::Parameters parameters;
  parameters.add_encoded("a=1+%2B%2531&&%61=100%&a=%zz%4&a={?x=1}&a&a=%C3%a9%-1");
  EXPECT_EQ(parameters.all("a"),
            (std::vector<std::string>{"1 +%31", "100%", "%zz%4", "{?x=1}", "", "é%-1"}));
  EXPECT_EQ(parameters.single("b"), nullptr);
  EXPECT_THROW((void)parameters.single("a"), http::Refusal);
  EXPECT_THROW(parameters.add_encoded(std::string(200'000, '&')), http::Refusal);
}

constexpr std::string_view kMultipart =
    "preamble\r\n--b \r\ncontent-type: text/turtle\r\nContent-Disposition: form-data; "
    "filename=\"a;b.ttl\"\r\n\r\none--b\r\n\r\n--b\r\n\r\ntwo\r\n--b--";

TEST(Multipart, GivesEachPartWithItsTypeAndName) {
  const std::vector<http::FormPart> parts = http::split_multipart(kMultipart, "b");
  ASSERT_EQ(parts.size(), 2);
  EXPECT_EQ(parts[0].content_type, "text/turtle");
  EXPECT_EQ(parts[0].file_name, "a;b.ttl");
  EXPECT_EQ(parts[0].content, "one--b\r\n");
  EXPECT_EQ(parts[1].content, "two");
}

TEST(Multipart, IsRefusedWhereverItIsCutOff) {
  for (std::size_t size = 0; size < kMultipart.size(); ++size) {
    EXPECT_THROW((void)http::split_multipart(kMultipart.substr(0, size), "b"), http::Refusal)
        << size;
  }
}

TEST(Lane, SeatsItsQueueInOrderAndRefusesPastIt) {
  Lane lane(1, 3);
  const support::Cancellation patient;
  std::optional<Lane::Seat> first = lane.try_enter();
  std::vector<std::size_t> order;
  std::vector<std::thread> threads;
  for (std::size_t i = 0; i < 3; ++i) {
    threads.emplace_back([&, i] {
      const Lane::Seat seat = lane.enter(patient);
      order.push_back(i);
    });
    while (lane.load().waiting <= i) std::this_thread::yield();
  }
  EXPECT_THROW(lane.enter(patient), http::Refusal);
  first.reset();
  for (std::thread& thread : threads) thread.join();
  EXPECT_EQ(order, (std::vector<std::size_t>{0, 1, 2}));
}

TEST(Lane, ASeatThatStepsAsideIsLentButKeepsItsPlace) {
  Lane lane(1, 1);
  std::optional<Lane::Seat> stalled = lane.try_enter();
  EXPECT_FALSE(lane.try_enter());
  stalled->step_aside();
  std::optional<Lane::Seat> second = lane.try_enter();
  ASSERT_TRUE(second);
  second->step_aside();
  EXPECT_FALSE(lane.try_enter());
  stalled->resume();
  second->resume();
  EXPECT_EQ(lane.load().running, 2);
}

TEST(Lane, AWaitEndsWithItsCancellation) {
  Lane lane(1, 1);
  const std::optional<Lane::Seat> taken = lane.try_enter();
  support::Cancellation cancelled;
  cancelled.cancel();
  EXPECT_THROW(lane.enter(cancelled), support::Cancelled);
  EXPECT_THROW(lane.enter(support::Cancellation(std::chrono::milliseconds(1))), http::Refusal);
  EXPECT_EQ(lane.load().waiting, 0);
}

}  // namespace
}  // namespace pathfinder::endpoint
