#include "query/functions/aggregator.hpp"

#include <string>
#include <utility>
#include <vector>

#include "query/functions/function_state.hpp"
#include "query/functions/numbers.hpp"
#include "query/functions/sort_key.hpp"
#include "rdf_store/iri_text.hpp"

namespace pathfinder::query::functions {
namespace {

using rdf_store::TermTag;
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

 private:
  std::pmr::vector<State> states_;
};

class Count final : public Aggregator {
 public:
  Count(bool counts_errors, Environment& environment)
      : counts_errors_(counts_errors), counts_(environment) {}

  bool add(std::size_t group, TermId value) override {
    if (counts_errors_ || value != kNoTerm) ++counts_[group];
    return true;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& /*scratch*/) override {
    return rdf_store::integer_id(counts_[group]);
  }

 private:
  bool counts_errors_;
  Groups<std::int64_t> counts_;
};

/// SUM and AVG. Both are 0 for an empty group, and an error if a value is no number.
class Sum final : public Aggregator {
 public:
  Sum(bool average, Environment& environment)
      : average_(average), environment_(environment), totals_(environment) {}

  bool add(std::size_t group, TermId value) override {
    Total& total = totals_[group];
    ++total.count;
    std::int64_t sum = 0;
    if (tag_of(value) == TermTag::kInteger &&
        !__builtin_add_overflow(total.integers, integer_value(value), &sum)) {
      total.integers = sum;
      return true;
    }
    const std::optional<Number> number = read_number(value, environment_);
    total.rest = total.rest && number ? std::optional(*total.rest + *number) : std::nullopt;
    return number.has_value();
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    const Total& total = totals_[group];
    if (!total.rest) return kNoTerm;
    const Number sum = *total.rest + Number::integer(total.integers);
    if (!average_ || total.count == 0) return add_number(sum, scratch);
    return add_number(*divide(sum, Number::integer(total.count)), scratch);
  }

 private:
  struct Total {
    std::int64_t count = 0;
    std::int64_t integers = 0;              ///< as many of the inline integers as fit
    std::optional<Number> rest = Number();  ///< empty after an error
  };

  bool average_;
  Environment& environment_;
  Groups<Total> totals_;
};

/// MIN and MAX: the first and the last value in the order of ORDER BY, where an error comes first.
class Extreme final : public Aggregator {
 public:
  Extreme(bool greatest, Environment& environment)
      : greatest_(greatest),
        environment_(environment),
        terms_(environment.context().terms),
        best_(environment),
        keys_(environment),
        texts_(environment) {}

  bool add(std::size_t group, TermId value) override {
    offer(group, value);
    return greatest_ || value != kNoTerm;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    const TermId best = best_[group].value_or(kNoTerm);
    return best == kInText ? scratch.add(std::string_view(texts_[group])) : scratch.copy(best);
  }

 private:
  /// Stands for the term in `texts_`.
  static constexpr TermId kInText{~std::uint64_t{0}};

  void offer(std::size_t group, TermId value) {
    std::optional<TermId>& best = best_[group];
    if (best && *best == value && !QueryTerms::is_loose(value)) return;
    if (tag_of(value) == TermTag::kInteger && (!best || tag_of(*best) == TermTag::kInteger)) {
      if (!best || (value > *best) == greatest_) best = value;
      return;
    }
    const std::string_view key = key_of(value, key_);
    if (best && !wins(key, group)) return;
    keys_[group] = key;
    // Keeping each computed term that leads for a while would take memory without bound.
    if (tag_of(value) == QueryTerms::kLooseText) texts_[group] = terms_.text(value);
    best = tag_of(value) == QueryTerms::kLooseText ? kInText : terms_.keep(value);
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
    const TermId best = *best_[group];
    const std::string_view best_key = tag_of(best) == TermTag::kInteger
                                          ? key_of(best, other_key_)
                                          : std::string_view(keys_[group]);
    return greatest_ ? key > best_key : key < best_key;
  }

  bool greatest_;
  Environment& environment_;
  QueryTerms& terms_;
  Groups<std::optional<TermId>> best_;
  Groups<std::pmr::string> keys_;  ///< not kept for inline integers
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
