#include "query/algebra/builtin.hpp"

#include <algorithm>
#include <array>

#include "support/check.hpp"

namespace pathfinder::query::algebra {
namespace {

constexpr auto kNames = std::to_array<std::string_view>({"||",
                                                         "&&",
                                                         "!",
                                                         "=",
                                                         "!=",
                                                         "<",
                                                         "<=",
                                                         ">",
                                                         ">=",
                                                         "IN",
                                                         "NOT IN",
                                                         "SAMETERM",
                                                         "BOUND",
                                                         "+",
                                                         "-",
                                                         "*",
                                                         "STR",
                                                         "LCASE",
                                                         "UCASE",
                                                         "CONTAINS",
                                                         "STRSTARTS",
                                                         "STRENDS",
                                                         "REGEX",
                                                         "YEAR",
                                                         "MONTH",
                                                         "DAY",
                                                         "urn:pathfinder:length",
                                                         "urn:pathfinder:degree",
                                                         "pg =",
                                                         "pg <",
                                                         "pg <=",
                                                         "pg >",
                                                         "pg >=",
                                                         "pg in",
                                                         "pg +",
                                                         "pg -",
                                                         "pg *",
                                                         "pg startsWith",
                                                         "pg endsWith",
                                                         "pg contains",
                                                         "pg list",
                                                         "pg property",
                                                         "pg hasProperty",
                                                         "pg hasLabel",
                                                         "pg elementId",
                                                         "pg edge"});
static_assert(kNames.size() == static_cast<std::size_t>(Builtin::kOther));

}  // namespace

std::string_view name_of(Builtin builtin) noexcept {
  PATHFINDER_CHECK(builtin != Builtin::kOther);
  return kNames[static_cast<std::size_t>(builtin)];
}

Builtin builtin_of(const Expression& expression) noexcept {
  if (expression.kind != Expression::Kind::kCall) return Builtin::kOther;
  return static_cast<Builtin>(std::ranges::find(kNames, expression.function) - kNames.begin());
}

}  // namespace pathfinder::query::algebra
