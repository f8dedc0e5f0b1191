#include "query/exec/modifiers/aggregate_errors.hpp"

#include <fmt/core.h>

#include "query/values/short_form.hpp"

namespace pathfinder::query::exec {

void AggregateErrors::examine(std::size_t group, TermId value, bool is_usable) {
  if (!is_usable && (value != kNoTerm || !aggregate_.has_fallback)) return warn(value);
  // A fallback is right for a group with no value at all, but not for one that loses some.
  constexpr std::uint8_t kUsable = 1;
  constexpr std::uint8_t kUnbound = 2;
  if (group >= seen_.size()) seen_.resize(group + 1);
  seen_[group] |= is_usable ? kUsable : kUnbound;
  if (seen_[group] == (kUsable | kUnbound)) warn(kNoTerm);
}

void AggregateErrors::warn(TermId culprit) {
  warned_ = true;
  if (context_.warnings.any_within(aggregate_.place)) return;
  constexpr std::string_view kProblem = "this aggregate is unbound for a whole group, as";
  const bool joins_text = aggregate_.function == algebra::Aggregate::Function::kGroupConcat;
  if (culprit == kNoTerm) {
    return context_.warnings.add(
        aggregate_.place, fmt::format("{} its argument is unbound or an error in a row", kProblem),
        fmt::format("leave such rows out with FILTER(BOUND(?x)), or give them a value with "
                    "COALESCE(?x, {})",
                    joins_text ? "\"\"" : "0"));
  }
  const std::string shown = ShortForm({}).brief(context_.terms.text(culprit));
  context_.warnings.add(
      aggregate_.place,
      fmt::format("{} {} is no {}", kProblem, shown, joins_text ? "IRI or literal" : "number"),
      joins_text ? "leave such rows out with FILTER(isLiteral(?x) || isIRI(?x))"
                 : "cast it, as in xsd:decimal(?x), or leave it out with FILTER(isNumeric(?x))");
}

}  // namespace pathfinder::query::exec
