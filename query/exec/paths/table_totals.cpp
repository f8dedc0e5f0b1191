#include "query/exec/paths/table_totals.hpp"

#include <cmath>
#include <utility>

#include "query/functions/numbers.hpp"
#include "rdf_store/inline_decimal.hpp"
#include "rdf_store/inline_double.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query::exec {
namespace {

using functions::xsd::Decimal;
using functions::xsd::Number;
using pathmodes::kNoVertex;
using pathmodes::TableSearch;
using pathmodes::Vertex;

/// Below this, the double nearest to a decimal still rounds to the right number once it is scaled.
constexpr double kSmallWeight = 0x1p50;

/// Needs a small weight, and a small whole number for `one`.
bool has_fraction(double weight, double one) {
  const auto whole = static_cast<std::int64_t>(weight);
  return static_cast<double>(whole) != weight || whole % static_cast<std::int64_t>(one) != 0;
}

}  // namespace

TermId TableTotals::of_any_kind(TableSearch& search, QueryTerms::Scratch& scratch) {
  const double weight = search.weight();
  const bool is_fixed_point = kinds_.are_fixed_point();
  const double one = is_fixed_point ? kinds_.scale() : 1;
  const bool weight_tells =
      (is_fixed_point || kinds_.add_as_doubles()) && weight != 0 && weight < kSmallWeight;
  const std::optional<bool> is_real = weight_tells ? has_real_cost(search, one) : std::nullopt;
  if (!is_real) return sum_along_tree(search, scratch);
  if (!*is_real) return rdf_store::integer_id(static_cast<std::int64_t>(weight / one));

  const int format = context_.snapshot.format();
  if (!is_fixed_point) {
    const double sum = search.weight_in_order();
    const std::optional<TermId> id = rdf_store::canonical_double_id(sum, format);
    return id ? *id : functions::add_number(Number::real(sum), scratch);
  }
  const auto fixed_point = __int128_t{static_cast<std::int64_t>(weight)} * kinds_.unit;
  if (const auto id = rdf_store::canonical_decimal_id(fixed_point, format)) return *id;
  return functions::add_number(Number::decimal(Decimal(fixed_point, rdf_store::kFixedPointDigits)),
                               scratch);
}

/// Whether the cost of some step is no xsd:integer; empty if the weights do not tell. `one` is the
/// weight of a cost of 1.
std::optional<bool> TableTotals::has_real_cost(const TableSearch& search, double one) const {
  if (!kinds_.integers || has_fraction(search.weight(), one)) return true;
  if (search.leaf() == kNoVertex) return {};
  for (Vertex vertex = search.leaf(); vertex != kNoVertex;) {
    const TableSearch::TreeStep step = search.tree_step(vertex);
    if (has_fraction(step.weight, one)) return true;
    vertex = step.parent;
  }
  return kinds_.whole_reals ? std::nullopt : std::optional(false);
}

// The paths of a tree share their beginnings, so each sum is one addition to an earlier one.
TermId TableTotals::sum_along_tree(TableSearch& search, QueryTerms::Scratch& scratch) {
  const bool is_in_order = search.heading() == pathmodes::Heading::kForward || kinds_.are_exact();
  if (search.leaf() == kNoVertex || !is_in_order) {
    if (search.heading() == pathmodes::Heading::kForward)
      return costs_.total(search.path(), scratch);
    reversed_.assign_reversed(search.path());
    return costs_.total(reversed_, scratch);
  }
  constexpr std::size_t kRoomPerSum = 512;
  if (std::exchange(tree_number_, search.tree_number()) != search.tree_number() ||
      sums_.size() > context_.budget.available() / kRoomPerSum) {
    sums_ = decltype(sums_)(&context_.budget);
  }

  unsummed_.clear();
  Vertex vertex = search.leaf();
  for (; vertex != kNoVertex && !sums_.contains(vertex); vertex = search.tree_step(vertex).parent)
    unsummed_.push_back(vertex);
  Number sum = vertex == kNoVertex ? Number() : sums_.at(vertex);
  for (; !unsummed_.empty(); unsummed_.pop_back()) {
    const std::optional<Number> cost = costs_.exact_cost(search.tree_step(unsummed_.back()).edge);
    if (!cost) return kNoTerm;
    sum = sum + *cost;
    sums_.emplace(unsummed_.back(), sum);
  }
  return functions::add_number(sum, scratch);
}

}  // namespace pathfinder::query::exec
