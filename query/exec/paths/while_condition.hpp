#pragma once

#include <cstddef>
#include <memory_resource>
#include <optional>
#include <span>
#include <vector>

#include "pathmodes/automaton/positions.hpp"
#include "pathmodes/product/succession.hpp"
#include "query/algebra/plan/step_test.hpp"
#include "query/exec/thread_context.hpp"
#include "query/exec/tuple_index.hpp"
#include "query/functions/value_order.hpp"

namespace pathfinder::query::exec {

/// The expression of a WHILE as a search in one heading sees it: comparisons of a *key* of the next
/// step with a *bound* that the last step sets, and any other conjuncts.
///
/// Rows are sorted by some of the keys, their *columns*: each that must equal its bound, and then
/// one that must lie above or below it.
class WhileCondition {
 public:
  using Word = pathmodes::Word;
  using Range = pathmodes::Succession::Range;

  /// `formulas` are those of `test`. The references outlive this.
  WhileCondition(const plan::EdgeTest& test, std::span<functions::Evaluator> formulas,
                 pathmodes::Heading heading, ThreadContext& context);

  /// As StepPattern::set.
  void set(Variable variable, TermId value) { row_[variable] = value; }

  /// The variables of the pattern that it reads of the next step, and of the last.
  [[nodiscard]] std::span<const Variable> next_variables() const { return next_.variables; }
  [[nodiscard]] std::span<const Variable> last_variables() const { return last_.variables; }

  /// Whether it reads one variable of each step, and that of the next is its only key.
  [[nodiscard]] bool can_read_properties() const noexcept;

  /// Needs that. The key is this word of a record, and a Memory is the last step's variable.
  void read_properties(std::size_t key_word);

  /// After that: the relation of the key to the Memory, if the condition is just that order.
  [[nodiscard]] std::optional<functions::Comparison> order_of_variables() const noexcept {
    return has_dominance() && memory_is_bound_ ? std::optional(comparisons_[0].relation)
                                               : std::nullopt;
  }

  /// Otherwise `append_words` makes the end of each record, from this word on.
  void read_appended_words(std::size_t first_word);
  [[nodiscard]] std::size_t appended_words() const noexcept;

  /// Takes the canonical values that a step has for both lists of variables. The first word that it
  /// appends is the step's Memory.
  void append_words(std::span<const TermId> as_next, std::span<const TermId> as_last,
                    std::pmr::vector<Word>& record);

  /// The order of records in a row.
  bool sorts_before(const Word* a, const Word* b);

  // As in pathmodes::Succession. These need a Memory other than kNoMemory.
  void add_ranges(pathmodes::Memory last, pathmodes::Records records, std::size_t size,
                  std::vector<Range>& out);
  bool follows(pathmodes::Memory last, const Word* record);
  [[nodiscard]] bool has_dominance() const noexcept;
  bool dominates(pathmodes::Memory a, pathmodes::Memory b) {
    const functions::Comparison comparison = comparisons_[0].relation;
    const std::optional<int> sign =
        memory_is_bound_ ? functions::compare_inline(TermId{a}, TermId{b}) : std::nullopt;
    if (!sign || inline_kind(TermId{a}) != inline_kind(TermId{b})) return dominates_slowly(a, b);
    return comparison > functions::Comparison::kEqual ? *sign <= 0 : *sign >= 0;
  }

 private:
  /// With a tally, so that one which is always an error gets a warning.
  struct Formula {
    functions::Evaluator* evaluator;
    FilterErrors::Tally* tally;
  };

  struct Comparison {
    Formula key;
    functions::Comparison relation;  ///< of the key to the bound
    Formula bound;
    FilterErrors::Tally* tally;
    std::optional<Variable> key_variable;  ///< if the key is just that
    std::size_t word = 0;                  ///< where a record has the key
    TermId current_bound = kNoTerm;
  };

  /// The comparisons from `first` up to `last` have one key.
  struct Column {
    std::size_t first;
    std::size_t last;
  };

  void choose_columns();
  TermId value_of(Formula formula);
  void count(Formula formula, bool has_value);
  void count_errors(const Comparison& comparison, const Word* record);
  void recall(pathmodes::Memory last);
  void narrow(std::size_t column, pathmodes::Records records, Range range, std::vector<Range>& out);
  Range passing(const Comparison& comparison, functions::ValueOrder::Family family,
                pathmodes::Records records, Range range);
  bool dominates_slowly(pathmodes::Memory a, pathmodes::Memory b);

  const plan::EdgeTest::Side& next_;
  const plan::EdgeTest::Side& last_;
  std::vector<Comparison> comparisons_;
  std::vector<Column> columns_;
  std::vector<Formula> others_;
  bool columns_decide_ = false;

  bool memory_is_variable_ = false;
  bool memory_is_bound_ = false;
  std::size_t first_variable_word_ = 0;  ///< where a record has `next_`, for `others_`
  TupleIndex memories_;  ///< the bounds, and `last_` for `others_`, unless that is a single value
  std::vector<TermId> tuple_;
  pathmodes::Memory recalled_ = pathmodes::kNoMemory;

  FilterErrors& errors_;
  Solution row_;
  QueryTerms::Scratch scratch_;
  functions::ValueOrder order_;
};

}  // namespace pathfinder::query::exec
