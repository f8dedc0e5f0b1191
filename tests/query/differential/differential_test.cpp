// Random queries on random data, with every optimisation on and with all of them off.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "support/error.hpp"
#include "tests/query/differential/generator.hpp"
#include "tests/query/seeded.hpp"
#include "tests/query/small_store.hpp"

namespace pathfinder::query {
namespace {

using Solutions = std::vector<SmallStore::Solution>;
using Choices = std::vector<std::uint8_t>;

/// Up to `size` bytes, the list shrinking by losing some and by lowering others.
Choices choices(int size) {
  const auto byte = rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint8_t>());
  return *rc::gen::resize(size, rc::gen::container<Choices>(byte));
}

Solutions sorted(Solutions solutions) {
  std::sort(solutions.begin(), solutions.end());
  return solutions;
}

Solutions without_last_column(Solutions solutions) {
  for (SmallStore::Solution& solution : solutions) solution.pop_back();
  return sorted(std::move(solutions));
}

class Differential : public testing::Test {
 protected:
  /// Starts a case with new data, and gives the choices for its query.
  Choices start_case(bool triple_terms = false) {
    const std::string data = Generator(choices(triple_terms ? 300 : 160), triple_terms).dataset();
    store_.reset(data);
    union_default_graph_ = *rc::gen::weightedElement<bool>({{7, false}, {1, true}});
    as_if_large_ = *rc::gen::weightedElement<bool>({{1, false}, {3, true}});
    RC_LOG() << data << "union default graph: " << union_default_graph_
             << ", as if large: " << as_if_large_ << '\n';
    return choices(300);
  }

  Solutions optimised(const std::string& query, std::size_t threads) {
    RC_LOG() << query << "\nthreads: " << threads << '\n';
    const Options options{.union_default_graph = union_default_graph_,
                          .as_if_large = as_if_large_,
                          .cores = std::make_shared<support::Cores>(threads)};
    return store_.select(query, {options});
  }

  /// Discards the rare case whose answer is vast.
  Solutions plain(const std::string& query) {
    const Options options{.union_default_graph = union_default_graph_, .optimise = false};
    try {
      return store_.select(query, {options, std::chrono::seconds(1), 64 * support::kMebibyte});
    } catch (const support::LimitError&) {
      RC_DISCARD("too large");
    }
  }

  void compare(const Generator::Query& query) {
    const Solutions expected = plain(query.text);
    const Solutions actual = optimised(query.text, 1);
    count(expected);
    if (query.ordered) RC_ASSERT(actual == expected);
    RC_ASSERT(sorted(actual) == sorted(expected));
    RC_ASSERT(optimised(query.text, 2) == actual);
  }

  /// Empty answers agree too easily, so enough of them must not be.
  void count(const Solutions& solutions) {
    ++cases_;
    answered_ += solutions.empty() ? 0 : 1;
  }

  void TearDown() override { EXPECT_GT(answered_, cases_ / 4); }

 private:
  SmallStore store_;
  bool union_default_graph_ = false;
  bool as_if_large_ = false;
  int cases_ = 0;
  int answered_ = 0;
};

TEST_F(Differential, OptimisingKeepsTheSolutions) {
  check_seeded(2000, [&] { compare(Generator(start_case()).query()); });
}

TEST_F(Differential, OptimisingKeepsTheSolutionsWithTripleTerms) {
  check_seeded(2000, [&] { compare(Generator(start_case(true), true).query()); });
}

TEST_F(Differential, OptimisingKeepsToThePathsThatASelectorAllows) {
  check_seeded(1000, [&] {
    const Generator::ChoosingQuery query = Generator(start_case()).choosing_query();
    const Solutions allowed = sorted(plain(query.all_allowed));
    const Solutions expected = plain(query.text);
    count(expected);
    for (const std::size_t threads : {1, 2}) {
      const Solutions actual = sorted(optimised(query.text, threads));
      RC_ASSERT(std::includes(allowed.begin(), allowed.end(), actual.begin(), actual.end()));
      if (query.count_is_fixed) {
        RC_ASSERT(without_last_column(actual) == without_last_column(expected));
      }
    }
  });
}

}  // namespace
}  // namespace pathfinder::query
