#include "query/functions/aggregates/statistics.hpp"

#include <algorithm>
#include <cmath>

#include "query/functions/aggregates/groups.hpp"
#include "query/functions/graph/type_error.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/node.hpp"
#include "query/functions/numbers.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::Aggregate;

double number_in(TermId id, support::Place place, Environment& environment) {
  if (is_number(inline_kind(id))) return nearest_double(id);
  if (const std::optional<xsd::Number> number = read_number(id, environment))
    return number->to_double();
  fail_type(place, environment.context(), id, "a number", kConvertOrLeaveOut);
}

/// By Welford's method, which does not subtract one large sum from another. It is 0 for fewer than
/// two values.
class Deviation final : public Aggregator {
 public:
  Deviation(const Aggregate& aggregate, Environment& environment)
      : is_of_sample_(aggregate.function == Aggregate::Function::kSampleDeviation),
        place_(aggregate.place),
        environment_(environment),
        states_(environment) {}

  bool add(std::size_t group, TermId value) override {
    if (value == kNoTerm) return true;
    const double number = number_in(value, place_, environment_);
    State& state = states_[group];
    const double offset = number - state.mean;
    state.mean += offset / ++state.count;
    state.squares += offset * (number - state.mean);
    return true;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    const State state = states_.get(group);
    const double variance =
        state.count < 2 ? 0 : state.squares / (state.count - (is_of_sample_ ? 1 : 0));
    return add_number(xsd::Number::real(std::sqrt(variance)), scratch);
  }

 private:
  struct State {
    double count = 0;
    double mean = 0;
    double squares = 0;  ///< of the distances from the mean
  };

  bool is_of_sample_;
  support::Place place_;
  Environment& environment_;
  Groups<State> states_;
};

/// Takes lists of a value and a fraction. The fraction of a group's first value counts.
class Percentile final : public Aggregator {
 public:
  Percentile(const Aggregate& aggregate, Environment& environment)
      : is_discrete_(aggregate.function == Aggregate::Function::kDiscretePercentile),
        place_(aggregate.place),
        environment_(environment),
        scratch_(environment.context().terms),
        fractions_(environment),
        values_(environment) {}

  bool add(std::size_t group, TermId value) override {
    const std::span<const TermId> pair = environment_.context().terms.items(value);
    if (pair[0] == kNoTerm) return true;
    const double fraction = number_in(pair[1], place_, environment_);
    if (std::isnan(fraction) || fraction < 0 || fraction > 1) {
      fail_at(place_, environment_.context(), "the percentile is not between 0 and 1",
              "give a fraction, such as 0.5 for the median");
    }
    if (values_[group].empty()) fractions_[group] = fraction;
    values_[group].push_back({number_in(pair[0], place_, environment_), scratch_.copy(pair[0])});
    return true;
  }

  TermId result(std::size_t group, QueryTerms::Scratch& scratch) override {
    std::pmr::vector<Entry>& values = values_[group];
    if (values.empty()) return kNoTerm;
    const auto nth = [&](double rank) {
      const auto entry = values.begin() + static_cast<std::ptrdiff_t>(rank);
      std::nth_element(values.begin(), entry, values.end(), [](const Entry& a, const Entry& b) {
        return a.number < b.number || (std::isnan(b.number) && !std::isnan(a.number));
      });
      return *entry;
    };
    const auto count = static_cast<double>(values.size());
    const double fraction = fractions_[group];
    if (is_discrete_) return scratch.copy(nth(std::max(std::ceil(fraction * count), 1.0) - 1).id);
    const double rank = fraction * (count - 1);
    const double below = std::floor(rank);
    const double low = nth(below).number;
    const double value = rank == below ? low : std::lerp(low, nth(below + 1).number, rank - below);
    return add_number(xsd::Number::real(value), scratch);
  }

 private:
  struct Entry {
    double number;
    TermId id;
  };

  bool is_discrete_;
  support::Place place_;
  Environment& environment_;
  QueryTerms::Scratch scratch_;
  Groups<double> fractions_;
  Groups<std::pmr::vector<Entry>> values_;
};

}  // namespace

std::unique_ptr<Aggregator> make_statistic(const Aggregate& aggregate, Environment& environment) {
  if (aggregate.function == Aggregate::Function::kSampleDeviation ||
      aggregate.function == Aggregate::Function::kPopulationDeviation) {
    return std::make_unique<Deviation>(aggregate, environment);
  }
  return std::make_unique<Percentile>(aggregate, environment);
}

}  // namespace pathfinder::query::functions
