#include "query/functions/aggregator.hpp"

#include <algorithm>
#include <string>

#include "query/functions/aggregates/extreme.hpp"
#include "query/functions/aggregates/groups.hpp"
#include "query/functions/aggregates/statistics.hpp"
#include "query/functions/aggregates/sum.hpp"
#include "rdf_store/iri_text.hpp"

namespace pathfinder::query::functions {
namespace {

class Count final : public Aggregator {
 public:
  Count(bool counts_errors, Environment& environment)
      : counts_errors_(counts_errors), counts_(environment) {}

  bool add(std::size_t group, TermId value) override { return add_times(group, value, 1); }

  bool add_times(std::size_t group, TermId value, std::int64_t times) override {
    if (counts_errors_ || value != kNoTerm) counts_[group] += times;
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

/// The list of the values that are not null.
class Collect final : public Aggregator {
 public:
  explicit Collect(Environment& environment)
      : scratch_(environment.context().terms), items_(environment) {}

  bool add(std::size_t group, TermId value) override {
    if (value != kNoTerm) items_[group].push_back(scratch_.copy(value));
    return true;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    return scratch.add_list(items_[group]);
  }

 private:
  QueryTerms::Scratch scratch_;
  Groups<std::pmr::vector<TermId>> items_;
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
    if (text.empty() || !Value::has_str(Value::kind_of(TermParts(text)))) {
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
      return make_sum(aggregate, environment);
    case Function::kMin:
    case Function::kMax:
      return make_extreme(aggregate.function == Function::kMax, environment);
    case Function::kSample:
      return std::make_unique<Sample>(environment);
    case Function::kCollect:
      return std::make_unique<Collect>(environment);
    case Function::kSampleDeviation:
    case Function::kPopulationDeviation:
    case Function::kContinuousPercentile:
    case Function::kDiscretePercentile:
      return make_statistic(aggregate, environment);
    case Function::kGroupConcat:
      break;
  }
  return std::make_unique<GroupConcat>(aggregate.separator, environment);
}

}  // namespace pathfinder::query::functions
