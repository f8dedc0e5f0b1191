#include "query/exec/paths/while_condition.hpp"

#include <algorithm>
#include <cstddef>
#include <memory_resource>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace pathfinder::query::exec {
namespace {

using functions::ValueOrder;
using pathmodes::end_of_prefix;
using pathmodes::Heading;
using pathmodes::Memory;
using pathmodes::Records;
using rdf_store::bits_of;
using Relation = functions::Comparison;

std::optional<Variable> variable_in(const plan::Formula& formula) {
  const algebra::Expression& expression = *formula.expression;
  return expression.kind == algebra::Expression::Kind::kVariable
             ? std::optional(expression.variable)
             : std::nullopt;
}

std::size_t memory_width(const plan::EdgeTest::Succession& plan, const plan::EdgeTest::Side& last) {
  return plan.comparisons.size() + (plan.others.empty() ? 0 : last.variables.size());
}

}  // namespace

WhileCondition::WhileCondition(const plan::EdgeTest& test, std::span<functions::Evaluator> formulas,
                               Heading heading, ThreadContext& context)
    : next_(heading == Heading::kForward ? test.succession->later : test.succession->earlier),
      last_(heading == Heading::kForward ? test.succession->earlier : test.succession->later),
      memories_(memory_width(*test.succession, last_), context.budget),
      tuple_(memory_width(*test.succession, last_)),
      errors_(context.filter_errors),
      row_(context.width()),
      scratch_(context.terms),
      order_(context.environment) {
  const auto formula = [&](std::size_t index) {
    return Formula{&formulas[index], &errors_.tally_of(*test.formulas[index].expression)};
  };
  bool bounds_are_variables = true;
  for (auto [key, builtin, bound, written] : test.succession->comparisons) {
    Relation relation = functions::comparison_of(builtin).value();
    FilterErrors::Tally& tally = errors_.tally_of(*written);
    tally.variables.clear();  // their values are not at hand
    if (heading == Heading::kBackward) {
      std::swap(key, bound);
      relation = mirrored(relation);
    }
    comparisons_.push_back(
        {formula(key), relation, formula(bound), &tally, variable_in(test.formulas[key])});
    bounds_are_variables = bounds_are_variables && variable_in(test.formulas[bound]);
  }
  for (const std::size_t index : test.succession->others) others_.push_back(formula(index));
  memory_is_bound_ = bounds_are_variables;
  choose_columns();
}

void WhileCondition::choose_columns() {
  const auto begin = comparisons_.begin();
  const auto end = comparisons_.end();
  const auto ordered = std::stable_partition(
      begin, end, [](const Comparison& each) { return each.relation == Relation::kEqual; });
  std::size_t used = 0;
  for (; begin + static_cast<std::ptrdiff_t>(used) != ordered; ++used)
    columns_.push_back({used, used + 1});
  if (ordered != end) {
    const auto has_its_key = [key = ordered->key_variable](const Comparison& each) {
      return key && each.key_variable == key;
    };
    const auto last = std::stable_partition(ordered + 1, end, has_its_key);
    columns_.push_back({used, static_cast<std::size_t>(last - begin)});
    used = columns_.back().last;
  }
  columns_decide_ = used == comparisons_.size() && others_.empty();
}

bool WhileCondition::can_read_properties() const noexcept {
  const auto has_plain_key = [](const Comparison& each) { return each.key_variable.has_value(); };
  return next_.variables.size() == 1 && last_.variables.size() == 1 &&
         std::ranges::all_of(comparisons_, has_plain_key);
}

void WhileCondition::read_properties(std::size_t key_word) {
  for (Comparison& comparison : comparisons_) comparison.word = key_word;
  first_variable_word_ = key_word;
  memory_is_variable_ = true;
}

void WhileCondition::read_appended_words(std::size_t first_word) {
  for (Comparison& comparison : comparisons_) comparison.word = ++first_word;
  first_variable_word_ = first_word + 1;
  memory_is_bound_ = comparisons_.size() == 1 && others_.empty();
}

std::size_t WhileCondition::appended_words() const noexcept {
  return 1 + comparisons_.size() + (others_.empty() ? 0 : next_.variables.size());
}

void WhileCondition::count(Formula formula, bool has_value) {
  formula.tally->had_value |= has_value;
  if (!has_value) errors_.count_errors(*formula.tally, 1, row_.row());
}

TermId WhileCondition::value_of(Formula formula) {
  scratch_.clear();
  const TermId value = formula.evaluator->evaluate(row_.row(), scratch_);
  count(formula, value != kNoTerm);
  return order_.key_of(value);
}

void WhileCondition::append_words(std::span<const TermId> as_next, std::span<const TermId> as_last,
                                  std::pmr::vector<Word>& record) {
  recalled_ = pathmodes::kNoMemory;
  for (std::size_t i = 0; i < as_next.size(); ++i) row_[next_.names[i]] = as_next[i];
  for (std::size_t i = 0; i < as_last.size(); ++i) row_[last_.names[i]] = as_last[i];
  auto part = tuple_.begin();
  for (const Comparison& comparison : comparisons_) *part++ = value_of(comparison.bound);
  if (!others_.empty()) std::ranges::copy(as_last, part);

  record.push_back(tuple_.size() == 1 ? bits_of(tuple_[0])
                   : tuple_.empty()   ? 0
                                      : memories_.insert(tuple_).number);
  for (const Comparison& comparison : comparisons_)
    record.push_back(bits_of(value_of(comparison.key)));
  if (others_.empty()) return;
  for (const TermId value : as_next) record.push_back(bits_of(value));
}

void WhileCondition::count_errors(const Comparison& comparison, const Word* record) {
  const TermId key{record[comparison.word]};
  if (key == kNoTerm || comparison.current_bound == kNoTerm) return;  // counted for that side
  if (order_.has_truth(key, comparison.relation, comparison.current_bound)) {
    comparison.tally->had_value = true;
  } else {
    errors_.count_errors(*comparison.tally, 1, row_.row());
  }
}

// Sets the bounds, and the last step's variables where `others_` read them.
void WhileCondition::recall(Memory last) {
  if (std::exchange(recalled_, last) == last) return;
  const TermId lone{last};
  if (memory_is_variable_) {
    row_[last_.names[0]] = lone;
    for (Comparison& comparison : comparisons_)
      comparison.current_bound =
          memory_is_bound_ ? order_.key_of(lone) : value_of(comparison.bound);
    return;
  }
  std::span<const TermId> parts =
      tuple_.size() > 1 ? memories_[last] : std::span(&lone, tuple_.size());
  for (Comparison& comparison : comparisons_) {
    comparison.current_bound = parts.front();
    parts = parts.subspan(1);
  }
  for (std::size_t i = 0; i < parts.size(); ++i) row_[last_.names[i]] = parts[i];
}

bool WhileCondition::sorts_before(const Word* a, const Word* b) {
  for (const Column column : columns_) {
    const Comparison& comparison = comparisons_[column.first];
    const TermId x{a[comparison.word]};
    const TermId y{b[comparison.word]};
    if (x == y) continue;
    const ValueOrder::Family family = order_.family_of(x, comparison.relation);
    const ValueOrder::Family other = order_.family_of(y, comparison.relation);
    if (family != other) return family < other;
    if (const int sign = order_.compare(x, y, family); sign != 0) return sign < 0;
  }
  return false;
}

void WhileCondition::add_ranges(Memory last, Records records, std::size_t size,
                                std::vector<Range>& out) {
  recall(last);
  for (const Comparison& comparison : comparisons_) {
    // A sample is enough, since one value anywhere shows that there is no slip.
    if (!comparison.tally->had_value) count_errors(comparison, records[0]);
    if (!comparison.tally->had_value && size > 1) count_errors(comparison, records[size - 1]);
  }
  narrow(0, records, {0, size}, out);
}

// The records of `range` agree in the columns before this one, and pass those.
void WhileCondition::narrow(std::size_t column, Records records, Range range,
                            std::vector<Range>& out) {
  if (column == columns_.size()) return out.push_back({range.first, range.last, columns_decide_});
  const auto [first, last] = columns_[column];
  const Comparison& leading = comparisons_[first];
  const auto key = [&](std::size_t i) { return TermId{records[i][leading.word]}; };
  const auto family_at = [&](std::size_t i) { return order_.family_of(key(i), leading.relation); };
  while (range.first < range.last) {
    const ValueOrder::Family family = family_at(range.first);
    const auto is_of_family = [&](std::size_t i) { return family_at(i) == family; };
    Range part{range.first, is_of_family(range.last - 1)
                                ? range.last
                                : end_of_prefix(range.first, range.last, is_of_family)};
    range.first = part.last;
    if (family == ValueOrder::kUnordered) out.push_back(part);
    if (family <= ValueOrder::kUnordered) continue;

    for (std::size_t i = first; i < last; ++i)
      part = passing(comparisons_[i], family, records, part);
    if (part.first >= part.last) continue;
    // Several exact numbers may equal one double, and each has its own run of the next column.
    if (column + 1 < columns_.size() &&
        order_.compare(key(part.first), key(part.last - 1), family) != 0) {
      out.push_back(part);
    } else {
      narrow(column + 1, records, part, out);
    }
  }
}

WhileCondition::Range WhileCondition::passing(const Comparison& comparison,
                                              ValueOrder::Family family, Records records,
                                              Range range) {
  const TermId bound = comparison.current_bound;
  const auto holds = [&](std::size_t i, Relation relation) {
    const TermId key{records[i][comparison.word]};
    if (family != ValueOrder::kIdentity) return order_.holds(key, relation, bound);
    return relation == Relation::kGreaterOrEqual ? key >= bound : key <= bound;
  };
  const bool is_equality = comparison.relation == Relation::kEqual;
  if (comparison.relation >= Relation::kEqual) {
    const Relation above = is_equality ? Relation::kGreaterOrEqual : comparison.relation;
    range.first =
        end_of_prefix(range.first, range.last, [&](std::size_t i) { return !holds(i, above); });
  }
  if (comparison.relation <= Relation::kEqual) {
    const Relation below = is_equality ? Relation::kLessOrEqual : comparison.relation;
    range.last =
        end_of_prefix(range.first, range.last, [&](std::size_t i) { return holds(i, below); });
  }
  return range;
}

bool WhileCondition::follows(Memory last, const Word* record) {
  recall(last);
  for (const Comparison& each : comparisons_) {
    if (!order_.holds(TermId{record[each.word]}, each.relation, each.current_bound)) return false;
  }
  if (others_.empty()) return true;
  for (std::size_t i = 0; i < next_.names.size(); ++i)
    row_[next_.names[i]] = TermId{record[first_variable_word_ + i]};
  return std::ranges::all_of(others_, [&](Formula conjunct) {
    const std::optional<bool> truth = conjunct.evaluator->test(row_.row());
    count(conjunct, truth.has_value());
    return truth.value_or(false);
  });
}

bool WhileCondition::has_dominance() const noexcept {
  return comparisons_.size() == 1 && others_.empty() &&
         comparisons_[0].relation != Relation::kEqual;
}

bool WhileCondition::dominates_slowly(Memory a, Memory b) {
  const Comparison& comparison = comparisons_[0];
  recall(a);
  const TermId first = comparison.current_bound;
  recall(b);
  const TermId second = comparison.current_bound;
  const ValueOrder::Family family = order_.family_of(second, comparison.relation);
  if (first == second || family == ValueOrder::kNever) return true;
  // Across families, rounding could make the comparisons intransitive.
  if (family == ValueOrder::kUnordered || order_.family_of(first, comparison.relation) != family)
    return false;
  const int sign = order_.compare(first, second, family);
  return comparison.relation > Relation::kEqual ? sign <= 0 : sign >= 0;
}

}  // namespace pathfinder::query::exec
