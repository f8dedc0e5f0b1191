#include "gql/translate/search/path_element.hpp"

#include <algorithm>
#include <memory>
#include <set>
#include <utility>

#include "gql/translate/expressions/parts.hpp"
#include "query/algebra/scope.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Path;
using pathmodes::Restrictor;
using pathmodes::Selector;
using query::VariableSet;

/// False if it allows any type.
bool add_types(const Path& path, std::set<std::string>& types) {
  if (path.kind == Path::Kind::kLink) types.insert(path.iris[0]);
  return path.kind != Path::Kind::kNegated &&
         std::ranges::all_of(path.operands,
                             [&](const Path& operand) { return add_types(operand, types); });
}

void check_mode(const algebra::PathPattern& pattern, const algebra::StepCondition& each,
                const Search& search, const Statement& statement) {
  const pathmodes::Mode& mode = pattern.mode;
  if (mode.selector == Selector::kCheapest && !each.cost) {
    statement.fail(search.place, "a search for the cheapest paths needs a COST",
                   "give one to an edge, as in (a)-[r:road COST r.km]->+(b)");
  }
  if (mode.selector == Selector::kAll && mode.restrictor == Restrictor::kWalk &&
      has_unbounded_length(pattern.path)) {
    statement.fail(search.place, "with edges that may repeat, this can have infinitely many paths",
                   "add a selector (ANY SHORTEST, SHORTEST 5), a restrictor (TRAIL, ACYCLIC) or a "
                   "bound ({1,4} in place of + or *)");
  }
}

}  // namespace

bool restrict(pathmodes::Mode& mode, Restrictor restrictor) {
  static_assert(Restrictor::kWalk < Restrictor::kTrail &&
                Restrictor::kTrail < Restrictor::kSimple &&
                Restrictor::kSimple < Restrictor::kAcyclic);
  const Restrictor looser = std::min(mode.restrictor, restrictor);
  mode.restrictor = std::max(mode.restrictor, restrictor);
  return looser != Restrictor::kTrail || mode.restrictor != Restrictor::kSimple;
}

algebra::Expression obeys(algebra::Expression path, Restrictor restrictor) {
  return graph_call("obeys", {}, std::move(path), integer(static_cast<int>(restrictor)));
}

bool has_unbounded_length(const Path& path) {
  if (path.kind == Path::Kind::kRepeat && (!path.max || path.max == 0)) return !path.max;
  return std::ranges::any_of(path.operands, has_unbounded_length);
}

SearchResult add_path_element(algebra::PathPattern pattern, algebra::StepCondition each,
                              const Search& search, algebra::Group& group, const Scope& scope) {
  check_mode(pattern, each, search, scope.statement());
  const auto condition = std::make_shared<algebra::StepCondition>(std::move(each));
  VariableSet outer{search.from, search.to};
  for (const Scope::Entry& entry : scope.entries()) outer |= mentioned(entry.value.expression);
  const VariableSet read = mentioned(algebra::Element{algebra::PathPattern{
      .subject = condition->from, .each = condition, .object = condition->to}});
  for (const Variable imported : read& outer) condition->imports.push_back({imported, imported});

  SearchResult result{*pattern.variable};
  if (std::set<std::string> types; add_types(pattern.path, types))
    result.types.assign(types.begin(), types.end());
  if (condition->cost) result.cost = condition->cost->variable;
  pattern.each = condition;
  pattern.between_nodes = true;
  group.elements.push_back({std::move(pattern)});
  return result;
}

}  // namespace pathfinder::gql::translate::search
