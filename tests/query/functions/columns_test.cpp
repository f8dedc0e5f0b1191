// What is evaluated for a whole batch, against what each of its rows gives.

#include <algorithm>

#include "query/functions/function_state.hpp"
#include "support/error.hpp"
#include "tests/query/functions/mixed_terms.hpp"

namespace pathfinder::query::functions {
namespace {

using rdf_store::integer_id;

/// Enough for kernels to be made at once.
constexpr std::size_t kManyRows = 300;

class Columns : public MixedTerms {
 protected:
  /// An evaluator with an environment and warnings of its own.
  struct Subject {
    Subject(Columns& test, const std::string& expression)
        : environment(test.terms_, test.cancellation_, test.budget_, warnings, ""), evaluator([&] {
            warnings.set_source(std::make_shared<support::SourceText>(query_with(expression)));
            return Evaluator(parse(expression), environment, {});
          }()) {}

    [[nodiscard]] std::string warned() const {
      std::string text;
      for (const support::Diagnostic& warning : warnings.list()) text += warning.text();
      return text;
    }

    support::Warnings warnings;
    Environment environment;
    Evaluator evaluator;
  };

  Batch batch_of(std::vector<TermId> a, std::vector<TermId> b) {
    const algebra::Expression both = parse("?a = ?b");
    a_ = std::move(a);
    b_ = std::move(b);
    table_.set(both.arguments[0].variable, a_.data());
    table_.set(both.arguments[1].variable, b_.data());
    return table_.batch(a_.size());
  }

  /// Filters most rows of the batch, and evaluates all.
  void expect_agreement(Subject& by_column, Subject& by_row, Batch batch) {
    Selection rows;
    Selection expected;
    Evaluator::Errors errors;
    for (std::uint32_t row = 0; row < batch.size(); ++row) {
      if (pick(10) == 0) continue;
      rows.push_back(row);
      const std::optional<bool> truth = by_row.evaluator.test(batch[row]);
      if (truth == true) expected.push_back(row);
      if (!truth && errors.count++ == 0) errors.first_row = row;
    }
    const Evaluator::Errors found = by_column.evaluator.filter(batch, rows);
    ASSERT_EQ(rows, expected);
    ASSERT_EQ(found.count, errors.count);
    ASSERT_EQ(found.first_row, errors.first_row);
    ASSERT_EQ(by_column.warned(), by_row.warned());

    QueryTerms::Scratch scratch(terms_);
    const std::span<const TermId> values = by_column.evaluator.evaluate(batch, scratch);
    ASSERT_EQ(values.size(), batch.size());
    for (std::size_t row = 0; row < batch.size(); ++row) {
      const TermId value = by_row.evaluator.evaluate(batch[row], scratch);
      if (values[row] == value) continue;
      ASSERT_EQ(show(values[row]), show(value))
          << "?a = " << show(batch[row][parse("?a").variable])
          << ", ?b = " << show(batch[row][parse("?b").variable]);
    }
    ASSERT_EQ(by_column.warned(), by_row.warned());
  }

  std::string one_of(std::initializer_list<const char*> choices) {
    return choices.begin()[pick(choices.size())];
  }

  std::string any_constant() {
    if (pick(8) == 0) {
      return one_of({"(1 + 1)", "(1 / 2)", "(1 / 0)", "STR('a')", "IRI('http://a')", "(1 < 2)"});
    }
    const std::string& text = texts_[pick(texts_.size())];
    return is_writable(text) ? text : "1";
  }

  std::string any_text() {
    return fmt::format(fmt::runtime(one_of({"{}", "{}", "STR({})", "LCASE({})", "UCASE({})",
                                            "LCASE(STR({}))", "STR(UCASE({}))"})),
                       one_of({"?a", "?b"}));
  }

  std::string any_part() {
    return one_of({"''", "'a'", "'b'", "'ab'", "'AB'", "'n'", R"('\n')", R"('\\')", "'1'", "'k'",
                   "'|'", "'7'", "'\u00E9'", "'a'@en", "1", "LCASE('A')", "'http://a'", "?b"});
  }

  std::string any_value(int depth) {
    switch (pick(depth == 0 ? 4 : 9)) {
      case 0:
        return any_constant();
      case 4:
      case 5:
        return fmt::format("({} {} {})", any_value(depth - 1), one_of({"+", "-", "*"}),
                           any_value(depth - 1));
      case 6:
        return fmt::format("{}({})", one_of({"YEAR", "MONTH", "DAY", "STR", "-"}),
                           any_value(depth - 1));
      case 7:
        return any_test(depth - 1);
      default:
        return one_of({"?a", "?b"});
    }
  }

  std::string any_test(int depth) {
    const std::string relation = one_of({"=", "!=", "<", "<=", ">", ">="});
    switch (pick(depth == 0 ? 8 : 13)) {
      case 0:
        return fmt::format("sameTerm({}, {})", any_value(depth), any_value(0));
      case 1:
        return one_of({"BOUND(?a)", "?b", "isIRI(?a)", "(?a IN ())", "(STR(?a) = STR(?b))"});
      case 2:
        return fmt::format("({} {} ({}, {}))", any_value(depth), one_of({"IN", "NOT IN"}),
                           one_of({"1", "'a'", "<http://a>", "'ab'@en"}),
                           pick(2) == 0 ? "<http://b>" : any_value(0));
      case 3:
        return fmt::format("{}({}, {})", one_of({"CONTAINS", "STRSTARTS", "STRENDS"}), any_text(),
                           any_part());
      case 4:
        return fmt::format("REGEX({}, {}{})", any_text(),
                           pick(2) == 0 ? any_part() : one_of({"'^a.?b$'", "'('", "STR('[')"}),
                           one_of({"", ", 'i'", ", 's'", ", 'z'", ", ?b"}));
      case 5:
        return fmt::format("({} {} {})", any_text(), relation, any_part());
      case 8:
        return fmt::format("(!{})", any_test(depth - 1));
      case 9:
      case 10:
        return fmt::format("({} {} {})", any_test(depth - 1), one_of({"&&", "||"}),
                           any_test(depth - 1));
      case 11:
        return fmt::format("({1} {0} {2} {0} {3})", one_of({"&&", "||"}), any_test(0), any_test(0),
                           any_test(0));
      default:
        return fmt::format("({} {} {})", any_value(depth), relation, any_value(depth));
    }
  }

  static bool is_writable(const std::string& text) {
    return text.find("_:") == std::string::npos && text.find("\\u") == std::string::npos;
  }

  const std::vector<std::string> texts_ = texts();
  std::vector<TermId> a_;
  std::vector<TermId> b_;
  ColumnTable table_{2};
};

TEST_F(Columns, AgreeWithRowsOnRandomExpressions) {
  for (int round = 0; round < 1500; ++round) {
    const std::string expression = pick(5) == 0 ? any_value(2) : any_test(2);
    SCOPED_TRACE(expression);
    Subject by_column(*this, expression);
    Subject by_row(*this, expression);
    for (const std::size_t size : {kManyRows, 1 + pick(8), kManyRows}) {
      const Batch batch = batch_of(any_column(size + 1), any_column(size + 1)).after(1);
      ASSERT_NO_FATAL_FAILURE(expect_agreement(by_column, by_row, batch));
    }
  }
}

TEST_F(Columns, AgreeWithRowsOnEveryPairOfTerms) {
  for (const char* expression :
       {"?a = ?b", "?a != ?b", "?a < ?b", "?a >= ?b", "STR(?a) = STR(?b)", "STR(?a) != STR(?b)",
        "sameTerm(?a, ?b)", "?a + ?b", "?a - ?b", "?a * ?b", "?a || ?b", "?a && ?b",
        R"(CONTAINS(?b, '\n'))", "CONTAINS(?b, 'n')", "STRENDS(STR(?b), '|b')",
        "CONTAINS(LCASE(STR(?b)), '7c')", "YEAR(?b)", "MONTH(?b)", "DAY(?b)"}) {
    SCOPED_TRACE(expression);
    Subject by_column(*this, expression);
    Subject by_row(*this, expression);
    for (const TermId a : pool_) {
      const Batch batch = batch_of(std::vector(pool_.size(), a), pool_);
      ASSERT_NO_FATAL_FAILURE(expect_agreement(by_column, by_row, batch));
    }
  }
}

TEST_F(Columns, AgreeWithRowsOnEveryTermBesideEveryConstant) {
  std::vector<TermId> column = pool_;
  column.insert(column.end(), pool_.begin(), pool_.end());
  const Batch batch = batch_of(column, column);
  for (const std::string& constant : texts_) {
    if (!is_writable(constant)) continue;
    for (const char* form : {"?a = {}", "{} != ?a", "?a <= {}", "{} < ?a", "?a IN ({})",
                             "?a NOT IN ({})", "STR(?a) = {}"}) {
      const std::string expression = fmt::format(fmt::runtime(form), constant);
      SCOPED_TRACE(expression);
      Subject by_column(*this, expression);
      Subject by_row(*this, expression);
      ASSERT_NO_FATAL_FAILURE(expect_agreement(by_column, by_row, batch));
    }
  }
}

TEST_F(Columns, OfTheUsualKindsNeedNoRowToBeEvaluatedAlone) {
  const std::vector dates(kManyRows, terms_.intern(typed("2000-01-02", "date")));
  const Batch batch = batch_of(std::vector(kManyRows, integer_id(7)), dates);
  Subject kernels(*this, "?a * 2 > 1.5 && (YEAR(?b) IN (1999) || !(?a = DAY(?b)))");
  Subject rows_alone(*this, "COALESCE(?a)");
  // Only rows that are evaluated alone look at the cancellation, so that gives them away.
  Selection rows;
  select_all(kManyRows, rows);
  cancellation_.cancel();
  kernels.evaluator.filter(batch, rows);
  EXPECT_EQ(rows.size(), kManyRows);
  EXPECT_THROW(rows_alone.evaluator.evaluate(batch, scratch_), support::Cancelled);
}

TEST_F(Columns, OfALoneVariableAreNotCopied) {
  const Batch batch = batch_of(pool_, pool_);
  EXPECT_EQ(Subject(*this, "?b").evaluator.evaluate(batch, scratch_).data(), b_.data());
}

TEST_F(Columns, HaveSmallValuesUnlessTheyBuildTextsOrNameBlankNodes) {
  for (const char* small : {"?a", "'a'", "?a + 1", "YEAR(?a)", "STRLEN(CONCAT(?a, ?b))",
                            "IF(CONCAT(?a), ?b, 1)", "COALESCE(?a, 0)"}) {
    EXPECT_TRUE(Subject(*this, small).evaluator.has_small_values()) << small;
  }
  for (const char* other : {"STR(?a)", "IF(?a, 1, CONCAT(?a, ?b))", "COALESCE(?a, UCASE(?b))",
                            "sameTerm(BNODE('x'), ?a)"}) {
    EXPECT_FALSE(Subject(*this, other).evaluator.has_small_values()) << other;
  }
}

}  // namespace
}  // namespace pathfinder::query::functions
