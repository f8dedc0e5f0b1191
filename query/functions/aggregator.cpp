#include "query/functions/aggregator.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "query/functions/function_state.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/numbers.hpp"
#include "query/functions/sort_key.hpp"
#include "rdf_store/iri_text.hpp"

namespace pathfinder::query::functions {
namespace {

using rdf_store::InlineKind;
using xsd::Number;

/// The state of each group; one that was never added to has the initial state.
template <typename State>
class Groups {
 public:
  explicit Groups(Environment& environment) : states_(&environment.context().budget) {}

  State& operator[](std::size_t group) {
    if (group >= states_.size()) states_.resize(group + 1);
    return states_[group];
  }

  /// The states of the first `count` groups.
  std::span<State> first(std::size_t count) {
    if (count > states_.size()) states_.resize(count);
    return {states_.data(), count};
  }

  /// Takes no memory for a group that was never added to.
  [[nodiscard]] State get(std::size_t group) const {
    return group < states_.size() ? states_[group] : State();
  }

 private:
  std::pmr::vector<State> states_;
};

/// An aggregate that takes most values in a few instructions. `Derived` has two ways to add one:
///
///     bool try_add(State&, TermId) const   // false, and no change, if the value needs more work
///     bool add_slowly(group, TermId)       // for those; returns what `add` does
template <typename Derived, typename State>
class QuickAggregator : public Aggregator {
 public:
  explicit QuickAggregator(Environment& environment) : states_(environment) {}

  bool add(std::size_t group, TermId value) final {
    return self().try_add(states_[group], value) || self().add_slowly(group, value);
  }

  bool add_all(std::span<const std::uint32_t> groups, std::span<const TermId> values,
               std::size_t group_count) final {
    if (groups.empty()) return add_to_first_group(values);
    const std::span<State> states = states_.first(group_count);
    bool all_valid = true;
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (self().try_add(states[groups[i]], values[i])) continue;
      all_valid = self().add_slowly(groups[i], values[i]) && all_valid;
    }
    return all_valid;
  }

 protected:
  Groups<State> states_;

 private:
  Derived& self() noexcept { return static_cast<Derived&>(*this); }

  bool add_to_first_group(std::span<const TermId> values) {
    bool all_valid = true;
    for (std::size_t i = 0; i < values.size(); ++i) {
      State state = states_[0];  // a copy can stay in registers
      while (i < values.size() && self().try_add(state, values[i])) ++i;
      states_[0] = state;
      if (i < values.size()) all_valid = self().add_slowly(0, values[i]) && all_valid;
    }
    return all_valid;
  }
};

class Count final : public Aggregator {
 public:
  Count(bool counts_errors, Environment& environment)
      : counts_errors_(counts_errors), counts_(environment) {}

  bool add(std::size_t group, TermId value) override {
    if (counts_errors_ || value != kNoTerm) ++counts_[group];
    return true;
  }

  bool add_all(std::span<const std::uint32_t> groups, std::span<const TermId> values,
               std::size_t group_count) override {
    if (groups.empty()) {
      counts_[0] += std::ssize(values) - (counts_errors_ ? 0 : std::ranges::count(values, kNoTerm));
      return true;
    }
    const std::span<std::int64_t> counts = counts_.first(group_count);
    for (std::size_t i = 0; i < groups.size(); ++i) {
      counts[groups[i]] += counts_errors_ || values[i] != kNoTerm ? 1 : 0;
    }
    return true;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& /*scratch*/) override {
    return rdf_store::integer_id(counts_[group]);
  }

 private:
  bool counts_errors_;
  Groups<std::int64_t> counts_;
};

/// The sum of a group: its inline integers, and the rest, which is added up in the order of rows.
struct Total {
  /// Where the rest is.
  enum class Form : std::uint8_t {
    kZero,
    kDecimal,  ///< `fixed_point` plus the group's Number
    kDouble,   ///< `real`
    kNumber,   ///< the group's Number: an integer or a float
    kError,
  };

  std::int64_t count = 0;
  std::int64_t integers = 0;  ///< as many as fit
  std::int64_t fixed_point = 0;
  double real = 0;
  Form form = Form::kZero;
};

/// SUM and AVG. Both are 0 for an empty group, and an error if a value is no number.
class Sum final : public QuickAggregator<Sum, Total> {
 public:
  Sum(bool average, Environment& environment)
      : QuickAggregator(environment),
        average_(average),
        environment_(environment),
        numbers_(environment) {}

  static bool try_add(Total& total, TermId value) noexcept {
    const InlineKind kind = inline_kind(value);
    const auto may_become = [&](Form form) {
      return total.form == form || total.form == Form::kZero;
    };
    std::int64_t sum = 0;
    if (kind == InlineKind::kInteger) {
      if (__builtin_add_overflow(total.integers, integer_value(value), &sum)) return false;
      total.integers = sum;
    } else if (kind == InlineKind::kDecimal && may_become(Form::kDecimal)) {
      if (__builtin_add_overflow(total.fixed_point, fixed_point_value(value), &sum)) return false;
      total.fixed_point = sum;
      total.form = Form::kDecimal;
    } else if (is_double(kind) && may_become(Form::kDouble)) {
      total.real += double_value(value);
      total.form = Form::kDouble;
    } else {
      return false;
    }
    ++total.count;
    return true;
  }

  bool add_slowly(std::size_t group, TermId value) {
    Total& total = states_[group];
    ++total.count;
    const std::optional<Number> number = read_number(value, environment_);
    if (!number) total.form = Form::kError;
    if (total.form != Form::kError) set_rest(group, rest(group) + *number);
    return number.has_value();
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    const Total& total = states_[group];
    if (total.form == Form::kError) return kNoTerm;
    if (total.form == Form::kZero && !average_ && rdf_store::fits_inline(total.integers)) {
      return rdf_store::integer_id(total.integers);
    }
    const Number sum = rest(group) + Number::integer(total.integers);
    if (!average_ || total.count == 0) return add_number(sum, scratch);
    return add_number(*divide(sum, Number::integer(total.count)), scratch);
  }

 private:
  using Form = Total::Form;

  Number rest(std::size_t group) {
    const Total& total = states_[group];
    if (total.form == Form::kDouble) return Number::real(total.real);
    if (total.form != Form::kDecimal) return numbers_.get(group);
    return numbers_.get(group) +
           Number::decimal(xsd::Decimal(total.fixed_point, rdf_store::kFixedPointDigits));
  }

  void set_rest(std::size_t group, Number rest) {
    Total& total = states_[group];
    total.fixed_point = 0;
    if (rest.type() == Number::Type::kDouble) {
      total.form = Form::kDouble;
      total.real = rest.to_double();
    } else {
      total.form = rest.type() == Number::Type::kDecimal ? Form::kDecimal : Form::kNumber;
      numbers_[group] = std::move(rest);
    }
  }

  bool average_;
  Environment& environment_;
  Groups<Number> numbers_;
};

/// The least or the greatest value of a group so far.
struct Leader {
  /// The group is empty.
  static constexpr TermId kNone{~std::uint64_t{1}};
  /// Stands for a term that is kept as text.
  static constexpr TermId kInText{~std::uint64_t{0}};

  TermId id = kNone;
  rdf_store::IdRange beaten = kNoIds;  ///< some of the ids that cannot take its place
};

/// MIN and MAX: the first and the last value in the order of ORDER BY, where an error comes first.
class Extreme final : public QuickAggregator<Extreme, Leader> {
 public:
  Extreme(bool greatest, Environment& environment)
      : QuickAggregator(environment),
        greatest_(greatest),
        environment_(environment),
        terms_(environment.context().terms),
        keys_(environment),
        texts_(environment) {}

  bool try_add(Leader& leader, TermId value) const noexcept {
    if (leader.beaten.contains(value)) return true;
    if (!has_inline_value(value)) return false;
    if (value == leader.id) return true;
    const Leader challenger{value, ids_after(value, greatest_)};
    if (leader.id != Leader::kNone && !challenger.beaten.contains(leader.id)) {
      if (!has_inline_value(leader.id)) return false;
      const std::partial_ordering order = inline_position(value) <=> inline_position(leader.id);
      if (std::is_eq(order)) return false;
      if (std::is_gt(order) != greatest_) return true;
    }
    leader = challenger;
    return true;
  }

  bool add_slowly(std::size_t group, TermId value) {
    offer(group, value);
    return greatest_ || value != kNoTerm;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    const TermId id = states_[group].id;
    if (id == Leader::kNone) return kNoTerm;
    return id == Leader::kInText ? scratch.add(std::string_view(texts_[group])) : scratch.copy(id);
  }

 private:
  void offer(std::size_t group, TermId value) {
    Leader& leader = states_[group];
    if (leader.id == value && !QueryTerms::is_loose(value)) return;
    const std::string_view key = key_of(value, key_);
    if (leader.id != Leader::kNone && !wins(key, group)) return;
    if (!has_inline_value(value)) keys_[group] = key;
    // Keeping each computed term that leads for a while would take memory without bound.
    const bool in_text = tag_of(value) == QueryTerms::kLooseText;
    if (in_text) texts_[group] = terms_.text(value);
    leader = {in_text ? Leader::kInText : terms_.keep(value), ids_after(value, greatest_)};
  }

  /// Between equal values such as 1 and 1.0 the text decides, so the order of rows does not.
  std::string_view key_of(TermId value, std::string& key) {
    key.clear();
    append_sort_key(value, environment_, key);
    if (value == kNoTerm) return key;
    if (const TermParts term(terms_.text(value)); !term.datatype.empty()) key += term.text;
    return key;
  }

  bool wins(std::string_view key, std::size_t group) {
    const TermId leader = states_[group].id;
    const std::string_view leader_key =
        has_inline_value(leader) ? key_of(leader, other_key_) : std::string_view(keys_[group]);
    return greatest_ ? key > leader_key : key < leader_key;
  }

  bool greatest_;
  Environment& environment_;
  QueryTerms& terms_;
  Groups<std::pmr::string> keys_;  ///< not kept for inline values
  Groups<std::pmr::string> texts_;
  std::string key_;
  std::string other_key_;
};

/// The first value that is no error.
class Sample final : public Aggregator {
 public:
  explicit Sample(Environment& environment)
      : terms_(environment.context().terms), samples_(environment) {}

  bool add(std::size_t group, TermId value) override {
    if (TermId& sample = samples_[group]; sample == kNoTerm) sample = terms_.keep(value);
    return true;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    return scratch.copy(samples_[group]);
  }

 private:
  QueryTerms& terms_;
  Groups<TermId> samples_;
};

/// Joins what STR gives for each value, into a string with no language.
class GroupConcat final : public Aggregator {
 public:
  GroupConcat(std::string_view separator, Environment& environment)
      : terms_(environment.context().terms), states_(environment), texts_(environment) {
    rdf_store::append_escaped(separator, separator_);
  }

  bool add(std::size_t group, TermId value) override {
    State& state = states_[group];
    const std::string_view text = value == kNoTerm ? std::string_view() : terms_.text(value);
    if (text.empty() || TermParts(text).kind == TermParts::Kind::kBlank) {
      state = State::kFailed;
      return false;
    }
    if (state == State::kFailed) return true;
    texts_[group].append(state == State::kEmpty ? "\"" : std::string_view(separator_));
    append_string_of(TermParts(text), texts_[group]);
    state = State::kStarted;
    return true;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    if (states_[group] == State::kFailed) return kNoTerm;
    if (states_[group] == State::kEmpty) return scratch.add(std::string_view("\"\""));
    std::pmr::string& text = texts_[group];
    const TermId id = scratch.add(std::string_view(text += '"'));
    text.pop_back();
    return id;
  }

 private:
  enum class State : std::uint8_t { kEmpty, kStarted, kFailed };

  /// The text of an IRI has other escapes than that of a string.
  static void append_string_of(const TermParts& term, std::pmr::string& out) {
    if (term.kind == TermParts::Kind::kLiteral || term.value.find('\\') == std::string_view::npos) {
      out += term.value;
      return;
    }
    std::string escaped;
    rdf_store::append_escaped(rdf_store::unescape_iri(term.value), escaped);
    out += escaped;
  }

  QueryTerms& terms_;
  std::string separator_;  ///< escaped
  Groups<State> states_;
  Groups<std::pmr::string> texts_;  ///< the text of the result, less its closing quote
};

}  // namespace

bool Aggregator::add_all(std::span<const std::uint32_t> groups, std::span<const TermId> values,
                         std::size_t /*group_count*/) {
  bool all_valid = true;
  for (std::size_t i = 0; i < values.size(); ++i) {
    all_valid = add(groups.empty() ? 0 : groups[i], values[i]) && all_valid;
  }
  return all_valid;
}

std::unique_ptr<Aggregator> make_aggregator(const algebra::Aggregate& aggregate,
                                            Environment& environment) {
  using Function = algebra::Aggregate::Function;
  switch (aggregate.function) {
    case Function::kCount:
      return std::make_unique<Count>(!aggregate.argument, environment);
    case Function::kSum:
    case Function::kAvg:
      return std::make_unique<Sum>(aggregate.function == Function::kAvg, environment);
    case Function::kMin:
    case Function::kMax:
      return std::make_unique<Extreme>(aggregate.function == Function::kMax, environment);
    case Function::kSample:
      return std::make_unique<Sample>(environment);
    case Function::kGroupConcat:
      break;
  }
  return std::make_unique<GroupConcat>(aggregate.separator, environment);
}

}  // namespace pathfinder::query::functions
