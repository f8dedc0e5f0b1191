// The short cuts for Cypher's comparisons, order and aggregates, against their definitions.

#include <algorithm>
#include <array>
#include <numeric>

#include "query/algebra/builtin.hpp"
#include "query/functions/aggregator.hpp"
#include "query/functions/graph/comparison.hpp"
#include "query/functions/graph/equivalence.hpp"
#include "query/functions/graph/list_index.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/sort_key.hpp"
#include "query/functions/value_order.hpp"
#include "query/values/json.hpp"
#include "rdf_store/graph_set.hpp"
#include "tests/query/functions/mixed_terms.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::Expression;

constexpr Variable kA{0};
constexpr Variable kB{1};

Expression variable(Variable name) {
  Expression expression;
  expression.kind = Expression::Kind::kVariable;
  expression.variable = name;
  return expression;
}

Expression constant(const std::string& text) {
  Expression expression;
  expression.constant = rdf_store::from_text(text);
  return expression;
}

Expression call(std::string_view name, std::vector<Expression> arguments) {
  Expression expression;
  expression.kind = Expression::Kind::kCall;
  expression.function = algebra::graph_function(name);
  expression.arguments = std::move(arguments);
  return expression;
}

class GraphValues : public MixedTerms {
 protected:
  GraphValues() {
    environment_.use_property_graph(rdf_store::GraphSet::default_graph());
    std::vector<TermId> loose;
    for (const char* json : {"[]", "[1]", "[1.0]", "[null]", "[1, null]", R"([1, "a"])", "[[1]]",
                             "{}", R"({"a": 1})", R"({"a": 1.0})", R"({"a": null})"}) {
      loose.push_back(from_json(json, terms_, scratch_).value());
    }
    for (const bool backwards : {false, true}) {
      PathBuffer path(budget_);
      path.start(terms_.intern("<http://a>"), 1);
      path.set_step(0, terms_.intern("<http://b>"), backwards, terms_.intern("<http://a>"));
      loose.push_back(scratch_.add_path(path.view()));
    }
    for (const TermId id : loose) pool_.insert(pool_.end(), {id, terms_.canonical(id)});
  }

  FunctionState& context() { return environment_.context(); }

  std::string sort_key(TermId id) {
    std::string key;
    append_sort_key(id, environment_, key);
    return key;
  }

  /// With `a` beside each term of the pool. Twice, as kernels wait for constants to be evaluated.
  void expect_kernels_to_agree(Evaluator& by_column, Evaluator& by_row, TermId a) {
    const std::vector as(pool_.size(), a);
    ColumnTable table(2);
    table.set(kA, as.data());
    table.set(kB, pool_.data());
    const Batch batch = table.batch(pool_.size());
    QueryTerms::Scratch scratch(terms_);
    by_column.evaluate(batch, scratch);
    const std::span<const TermId> values = by_column.evaluate(batch, scratch);
    for (std::size_t row = 0; row < batch.size(); ++row) {
      ASSERT_EQ(values[row], by_row.evaluate(batch[row], scratch))
          << show(a) << " " << show(pool_[row]);
    }
  }
};

TEST_F(GraphValues, KernelsAgreeWithRowsOnEveryPair) {
  for (const char* name : {"=", "<", ">="}) {
    SCOPED_TRACE(name);
    const Expression expression = call(name, {variable(kA), variable(kB)});
    Evaluator by_column(expression, environment_, {});
    Evaluator by_row(expression, environment_, {});
    for (const TermId a : pool_)
      ASSERT_NO_FATAL_FAILURE(expect_kernels_to_agree(by_column, by_row, a));
  }
}

TEST_F(GraphValues, KernelsAgreeWithRowsBesideEveryConstant) {
  for (const std::string& text : texts()) {
    const Expression b = variable(kB);
    for (const Expression& expression :
         {call("=", {b, constant(text)}), call("<=", {b, constant(text)}),
          call("<", {constant(text), b}), call("in", {b, call("list", {constant(text)})}),
          call("startsWith", {b, constant(text)}), call("contains", {b, constant(text)})}) {
      SCOPED_TRACE(expression.function + " " + text);
      Evaluator by_column(expression, environment_, {});
      Evaluator by_row(expression, environment_, {});
      ASSERT_NO_FATAL_FAILURE(expect_kernels_to_agree(by_column, by_row, kNoTerm));
    }
  }
}

TEST_F(GraphValues, AHashedListAnswersAsAScannedOne) {
  for (int round = 0; round < 400; ++round) {
    const std::vector<TermId> items = any_column(pick(6));
    ListIndex index(items, context());
    for (const TermId value : pool_)
      ASSERT_EQ(index.includes(value), includes(items, value, context())) << round << show(value);
  }
}

TEST_F(GraphValues, WhatIsLessSortsFirst) {
  for (const TermId a : pool_) {
    for (const TermId b : pool_) {
      if (graph_order(a, b, context()) != std::partial_ordering::less) continue;
      ASSERT_LT(sort_key(a), sort_key(b)) << show(a) << " " << show(b);
    }
  }
}

TEST_F(GraphValues, ACutoffDropsOnlyWhatSortsAfterIt) {
  for (const TermId cutoff : pool_) {
    for (const bool descending : {false, true}) {
      Selection rows;
      select_all(pool_.size(), rows);
      drop_after_cutoff(pool_, cutoff, descending, rows, environment_);
      for (std::uint32_t row = 0; row < pool_.size(); ++row) {
        if (std::ranges::binary_search(rows, row)) continue;
        const auto found = sort_key(pool_[row]) <=> sort_key(cutoff);
        ASSERT_TRUE(descending ? found < 0 : found > 0) << show(pool_[row]) << " " << show(cutoff);
      }
    }
  }
}

TEST_F(GraphValues, MinAndMaxAreTheEndsOfTheOrder) {
  using Function = algebra::Aggregate::Function;
  const auto key = [&](TermId id) { return sort_key(id); };
  for (int round = 0; round < 1000; ++round) {
    std::vector<TermId> values = any_column(pick(8));
    const auto min = make_aggregator({.function = Function::kMin}, environment_);
    const auto max = make_aggregator({.function = Function::kMax}, environment_);
    ASSERT_TRUE(min->add_all({}, values, 1) && max->add_all({}, values, 1));
    std::erase(values, kNoTerm);
    if (values.empty()) values.push_back(kNoTerm);
    ASSERT_EQ(key(min->result(0, scratch_)), key(std::ranges::min(values, {}, key))) << round;
    ASSERT_EQ(key(max->result(0, scratch_)), key(std::ranges::max(values, {}, key))) << round;
  }
}

TEST_F(GraphValues, InlineNumbersAreOneKeyExactlyIfTheyAreOneFloat) {
  Equivalence equivalence(environment_);
  const auto is_short_number = [](TermId id) {
    return is_number(inline_kind(id)) && std::abs(nearest_double(id)) < 0x1p53;
  };
  for (const TermId a : pool_) {
    for (const TermId b : pool_) {
      if (!is_short_number(a) || !is_short_number(b)) continue;
      ASSERT_EQ(equivalence.representative(a) == equivalence.representative(b),
                nearest_double(a) == nearest_double(b))
          << show(a) << " " << show(b);
    }
  }
}

TEST_F(GraphValues, TheKeysOfWhileCompareAsTheirValues) {
  ValueOrder order(environment_);
  for (const TermId a : pool_) {
    for (const TermId b : pool_) {
      const TermId x = order.key_of(a);
      const TermId y = order.key_of(b);
      ASSERT_EQ(order.holds(x, Comparison::kEqual, y), graph_equal(a, b, context()) == true)
          << show(a) << " " << show(b);
      ASSERT_EQ(order.holds(x, Comparison::kLess, y),
                graph_order(a, b, context()) == std::partial_ordering::less)
          << show(a) << " " << show(b);
    }
  }
}

}  // namespace
}  // namespace pathfinder::query::functions
