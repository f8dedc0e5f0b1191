#include "query/exec/filter_errors.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "query/values/short_form.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query::exec {
namespace {

constexpr std::size_t kShownVariables = 4;

void list_variables(const algebra::Expression& expression, const VariableNames& names,
                    std::vector<Variable>& out) {
  if (out.size() == kShownVariables) return;
  if (expression.kind == algebra::Expression::Kind::kVariable &&
      index_of(expression.variable) < names.size() &&  // not one of the plan's own
      !names[index_of(expression.variable)].starts_with('.') &&
      std::ranges::count(out, expression.variable) == 0) {
    out.push_back(expression.variable);
  }
  for (const algebra::Expression& part : expression.arguments) list_variables(part, names, out);
}

}  // namespace

FilterErrors::Tally& FilterErrors::tally_of(const algebra::Expression& condition) {
  Tally& tally = tallies_[{condition.place.offset, condition.place.size}];
  tally.place = condition.place;
  list_variables(condition, query_.variables, tally.variables);
  return tally;
}

void FilterErrors::count_errors(Tally& tally, std::uint64_t count, Row first) {
  tally.errors += count;
  if (query_.on_property_graph) return;
  if (tally.errors > count || tally.had_value || !warnings_.wants(tally.place)) return;
  const ShortForm short_form(query_.prefixes);
  for (const Variable variable : tally.variables) {
    const TermId id = first[variable];
    tally.first_row += fmt::format("{}?{} is {}", tally.first_row.empty() ? "" : " and ",
                                   support::excerpt(query_.variables[index_of(variable)]),
                                   id == kNoTerm ? "unbound" : short_form.brief(terms_.text(id)));
  }
}

void FilterErrors::adopt(const FilterErrors& other) {
  for (const auto& [key, theirs] : other.tallies_) {
    Tally& tally = tallies_[key];
    tally.place = theirs.place;
    tally.errors += theirs.errors;
    tally.had_value |= theirs.had_value;
    if (tally.first_row.empty()) tally.first_row = theirs.first_row;
  }
}

void FilterErrors::warn() const {
  for (const auto& [key, tally] : tallies_) {
    // A warning about a part of the condition has named the cause already.
    if (tally.errors == 0 || tally.had_value || warnings_.any_within(tally.place)) continue;
    if (query_.on_property_graph) {
      // It says the least, so any other warning is the better guess at the cause.
      if (tally.place.size == 0 || !warnings_.list().empty()) continue;
      warnings_.add(tally.place,
                    fmt::format("this condition was null for every row that it tested ({})",
                                support::group_digits(tally.errors)),
                    "a missing property is null, as is a comparison with null or an order between "
                    "two types; look at keys(x), or test with IS NULL");
      continue;
    }
    std::string problem =
        fmt::format("this condition was an error for every row that it tested ({})",
                    support::group_digits(tally.errors));
    if (!tally.first_row.empty()) problem += "; in the first, " + tally.first_row;
    warnings_.add(tally.place, problem,
                  "check that its variables are bound in its group, and convert their values, as "
                  "with STR(?x) or xsd:decimal(?x)");
  }
}

}  // namespace pathfinder::query::exec
