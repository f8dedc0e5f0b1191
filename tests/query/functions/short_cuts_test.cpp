// What is worked out from ids alone, against what the decoded values give.

#include <algorithm>
#include <numeric>
#include <set>

#include "query/functions/aggregator.hpp"
#include "query/functions/comparison.hpp"
#include "query/functions/comparison_ranges.hpp"
#include "query/functions/equality_key.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/numbers.hpp"
#include "query/functions/sort_key.hpp"
#include "tests/query/functions/mixed_terms.hpp"

namespace pathfinder::query::functions {
namespace {

using rdf_store::IdRange;
using rdf_store::integer_id;
using Function = algebra::Aggregate::Function;

class ShortCuts : public MixedTerms {
 protected:
  Value decoded(TermId id) {
    Value value(&budget_);
    environment_.context().decode(id, value);
    return value;
  }

  std::string sort_key(TermId id) {
    std::string key;
    append_sort_key(id, environment_, key);
    return key;
  }

  std::unique_ptr<Aggregator> aggregator(Function function) {
    return make_aggregator({.function = function, .argument = algebra::Expression()}, environment_);
  }

  /// Inline integers are added last, as the rounding of a sum of doubles shows.
  TermId plain_sum(const std::vector<TermId>& values, bool average) {
    xsd::Number integers;
    xsd::Number rest;
    for (const TermId id : values) {
      const auto number = read_number(id, environment_);
      if (!number) return kNoTerm;
      xsd::Number& part = tag_of(id) == rdf_store::TermTag::kInteger ? integers : rest;
      part = part + *number;
    }
    const xsd::Number count = xsd::Number::integer(std::ssize(values));
    const bool divides = average && !values.empty();
    return add_number(divides ? *divide(rest + integers, count) : rest + integers, scratch_);
  }

  TermId plain_result(Function function, const std::vector<TermId>& values) {
    if (function == Function::kCount) {
      return integer_id(std::ssize(values) - std::ranges::count(values, kNoTerm));
    }
    if (function == Function::kSum || function == Function::kAvg) {
      return plain_sum(values, function == Function::kAvg);
    }
    if (values.empty()) return kNoTerm;
    const auto key = [&](TermId id) {
      const bool may_tie = decoded(id).kind() == Value::Kind::kTyped || QueryTerms::is_triple(id);
      return sort_key(id) + (may_tie ? show(id) : "");
    };
    return function == Function::kMin ? *std::ranges::min_element(values, {}, key)
                                      : *std::ranges::max_element(values, {}, key);
  }
};

bool any_contains(const std::vector<IdRange>& ranges, TermId id) {
  return std::ranges::any_of(ranges, [&](IdRange range) { return range.contains(id); });
}

TEST_F(ShortCuts, RangesAgreeWithTheComparisonOfValues) {
  for (const TermId constant : pool_) {
    for (int i = 0; i <= static_cast<int>(Comparison::kGreater); ++i) {
      const auto comparison = static_cast<Comparison>(i);
      const ComparisonRanges ranges = comparison_ranges(comparison, constant, environment_);
      std::vector<TermId> ids = pool_;
      for (const auto* list : {&ranges.passing, &ranges.failing}) {
        TermId previous = kNoTerm;
        for (const IdRange range : *list) {
          ASSERT_TRUE(previous < range.first && range.first <= range.last);
          previous = range.last;
          ids.insert(ids.end(), {range.first, range.last});
        }
      }
      for (const TermId id : ids) {
        const bool passes = any_contains(ranges.passing, id);
        if (passes == any_contains(ranges.failing, id)) {
          const auto kind = inline_kind(id);
          ASSERT_FALSE(passes);
          ASSERT_TRUE(kind == rdf_store::InlineKind::kNone || kind != inline_kind(constant));
          continue;
        }
        const auto found = order(decoded(id), decoded(constant)).value();
        const std::array truths{found<0, found <= 0, found == 0, found >= 0, found> 0};
        ASSERT_EQ(passes, truths[i]) << show(id) << " " << i << " " << show(constant);
      }
    }
  }
}

TEST_F(ShortCuts, AConstantMayStandOnEitherSideOfAComparison) {
  const algebra::Expression expression = parse("-5 < ?b");
  const auto found = as_constant_comparison(expression);
  ASSERT_TRUE(found);
  EXPECT_EQ(found->variable, expression.arguments[1].variable);
  EXPECT_EQ(found->comparison, Comparison::kGreater);
  EXPECT_EQ(found->constant->value, "-5");
  EXPECT_EQ(as_constant_comparison(parse("?a <= -5.0"))->comparison, Comparison::kLessOrEqual);
  for (const char* other : {"?a < ?b", "?a != 1", "?a + 1 < 2", "1 < 2"}) {
    EXPECT_FALSE(as_constant_comparison(parse(other))) << other;
  }
}

TEST_F(ShortCuts, EqualTermsShareExactlyOneKey) {
  for (const TermId a : pool_) {
    const EqualityKeys build = equality_keys(a, JoinSide::kBuild, environment_);
    for (const TermId b : pool_) {
      const EqualityKeys probe = equality_keys(b, JoinSide::kProbe, environment_);
      std::ptrdiff_t shared = 0;
      for (std::size_t i = 0; i < probe.size; ++i) {
        shared += std::count(build.keys.begin(), build.keys.begin() + build.size, probe.keys[i]);
      }
      const bool match =
          a != kNoTerm && (terms_.same(a, b) || equal(decoded(a), decoded(b)) == true);
      ASSERT_TRUE(match ? shared == 1 : shared <= 1) << show(a) << " " << show(b);
    }
  }
  EXPECT_EQ(equality_keys(kNoTerm, JoinSide::kBuild, environment_).size, 0);
}

TEST_F(ShortCuts, TheKeysOfAColumnAreThoseOfItsValues) {
  for (int round = 0; round < 100; ++round) {
    const std::vector<TermId> values = any_column(pick(15));
    KeyedRows expected;
    for (std::uint32_t row = 0; row < values.size(); ++row) {
      const auto [keys, size] = equality_keys(values[row], JoinSide::kProbe, environment_);
      expected.rows.insert(expected.rows.end(), size, row);
      expected.keys.insert(expected.keys.end(), keys.begin(), keys.begin() + size);
    }
    KeyedRows listed;
    list_equality_keys(values, JoinSide::kProbe, environment_, listed);
    ASSERT_EQ(listed.rows, expected.rows);
    ASSERT_EQ(listed.keys, expected.keys);
  }
}

TEST_F(ShortCuts, TheKeyOfStrIsThatOfTheString) {
  const algebra::Expression str = parse("STR(?a)");
  Evaluator evaluator(str, environment_, {});
  QueryTerms::Scratch scratch(terms_);
  Solution solution(index_of(str.arguments[0].variable) + 1);
  std::vector<TermId> terms = pool_;
  terms.push_back(terms_.intern(rdf_store::Term::iri("x:a|b\"c")));
  terms.push_back(terms_.intern(rdf_store::Term::tagged("a\"\n", "en")));
  for (const TermId id : terms) {
    solution[str.arguments[0].variable] = id;
    const TermId string = evaluator.evaluate(solution.row(), scratch);
    if (string == kNoTerm) continue;
    KeyedRows listed;
    list_keys_of_str({&id, 1}, environment_, listed);
    ASSERT_EQ(listed.keys,
              std::vector{equality_keys(string, JoinSide::kBuild, environment_).keys[0]})
        << show(id);
  }
}

TEST_F(ShortCuts, ConsecutiveLargeIntegersShareNoKey) {
  constexpr std::int64_t kFirst = 1'700'000'000'000'000;
  std::multiset<TermId> filed;
  for (std::int64_t i = kFirst; i < kFirst + 1000; ++i) {
    const auto [keys, size] = equality_keys(integer_id(i), JoinSide::kBuild, environment_);
    filed.insert(keys.begin(), keys.begin() + size);
  }
  const auto [keys, size] = equality_keys(integer_id(kFirst + 7), JoinSide::kProbe, environment_);
  ASSERT_EQ(size, 2);
  EXPECT_EQ(filed.count(keys[0]) + filed.count(keys[1]), 1);
}

TEST_F(ShortCuts, AggregatesOfColumnsAreThoseOfTheirDefinitions) {
  for (int round = 0; round < 600; ++round) {
    const std::vector<TermId> values = any_column(pick(15));
    const std::size_t group_count = 1 + pick(3);
    std::vector<std::uint32_t> groups;
    std::vector<std::vector<TermId>> members(group_count);
    for (const TermId value : values) {
      if (group_count > 1) groups.push_back(pick(group_count));
      members[groups.empty() ? 0 : groups.back()].push_back(value);
    }
    for (const Function function :
         {Function::kCount, Function::kSum, Function::kAvg, Function::kMin, Function::kMax}) {
      const auto by_column = aggregator(function);
      const auto by_row = aggregator(function);
      bool all_valid = true;
      for (std::size_t i = 0; i < values.size(); ++i) {
        all_valid = by_row->add(groups.empty() ? 0 : groups[i], values[i]) && all_valid;
      }
      ASSERT_EQ(by_column->add_all(groups, values, group_count), all_valid);
      for (std::size_t group = 0; group < group_count; ++group) {
        const std::string expected = show(plain_result(function, members[group]));
        ASSERT_EQ(show(by_column->result(group, scratch_)), expected) << round;
        ASSERT_EQ(show(by_row->result(group, scratch_)), expected) << round;
      }
    }
  }
}

TEST_F(ShortCuts, ExactSumsGoOnPastSixtyFourBits) {
  const auto sum_of_2000 = [&](const std::string& text) {
    const auto sum = aggregator(Function::kSum);
    sum->add_all({}, std::vector(2000, terms_.intern(text)), 1);
    return show(sum->result(0, scratch_));
  };
  EXPECT_EQ(sum_of_2000(typed("900000000.0000001", "decimal")),
            typed("1800000000000.0002", "decimal"));
  EXPECT_EQ(sum_of_2000(typed("500000000000000001", "integer")),
            typed("1000000000000000002000", "integer"));
}

TEST_F(ShortCuts, ACutoffDropsOnlyWhatSortsAfterIt) {
  for (const TermId cutoff : pool_) {
    for (const bool descending : {false, true}) {
      std::vector<std::uint32_t> rows(pool_.size());
      std::iota(rows.begin(), rows.end(), 0);
      drop_after_cutoff(pool_, cutoff, descending, rows, environment_);
      for (std::uint32_t row = 0; row < pool_.size(); ++row) {
        if (std::ranges::binary_search(rows, row)) continue;
        const auto found = sort_key(pool_[row]) <=> sort_key(cutoff);
        ASSERT_TRUE(descending ? found < 0 : found > 0) << show(pool_[row]) << " " << show(cutoff);
      }
    }
  }
}

TEST_F(ShortCuts, ACutoffDropsNumbersOfEveryInlineKindAndStrings) {
  std::vector<TermId> values;
  for (const std::string& text :
       {typed("1.5", "double"), typed("3.5", "double"), typed("3", "integer"),
        typed("3.0E0", "double"), typed("2.0", "decimal"), std::string(R"("a")"),
        std::string(R"("b")")}) {
    values.push_back(terms_.intern(text));
  }
  const auto kept = [&](TermId cutoff, bool descending) {
    std::vector<std::uint32_t> rows{0, 1, 2, 3, 4, 5, 6};
    drop_after_cutoff(values, cutoff, descending, rows, environment_);
    return rows;
  };
  EXPECT_EQ(kept(terms_.intern(typed("2", "double")), false), (std::vector<std::uint32_t>{0, 4}));
  EXPECT_EQ(kept(values[6], true), std::vector<std::uint32_t>{6});
}

TEST_F(ShortCuts, NowIsTheStartThatTheEnvironmentWasGiven) {
  Environment environment(terms_, cancellation_, budget_, warnings_, "",
                          std::chrono::system_clock::time_point(std::chrono::hours(24)));
  EXPECT_EQ(environment.context().now().canonical(), "1970-01-02T00:00:00Z");
}

}  // namespace
}  // namespace pathfinder::query::functions
