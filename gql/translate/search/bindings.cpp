#include "gql/translate/search/bindings.hpp"

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

#include "gql/translate/expressions/parts.hpp"
#include "query/functions/graph/matches.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Builtin;
using algebra::Expression;

Expression head(Expression list) { return graph_call("head", {}, std::move(list)); }

}  // namespace

Expression end_of(Variable path, bool is_last) {
  return call(std::string(rdf_store::vocabulary::kPathNamespace) + (is_last ? "end" : "start"),
              {variable(path)});
}

Bindings::Bindings(const Outline& outline, const MarkedPath& marked, Variable path,
                   Expression marks)
    : outline_(outline), marked_(marked), path_(path), marks_(std::move(marks)) {}

Bindings::Ranges Bindings::whole_path() {
  return {{0, {integer(0), integer(std::numeric_limits<std::int32_t>::max())}}};
}

/// The list of the elements at which the sites are matched, or of their positions.
Expression Bindings::matched(const Sites& sites, const Range& range, bool as_positions) const {
  using query::functions::StepPart;
  const auto is_wanted = [&](std::size_t site) { return std::ranges::count(sites, site) > 0; };
  std::string parts;
  for (const Mark& mark : marked_.marks) {
    StepPart part = StepPart::kNone;
    if (mark.edge && is_wanted(*mark.edge)) part = StepPart::kEdge;
    if (std::ranges::any_of(mark.before, is_wanted)) part = StepPart::kFrom;
    if (std::ranges::any_of(mark.after, is_wanted)) part = StepPart::kTo;
    parts += static_cast<char>(part);
  }
  const bool is_whole = range.first.kind == Expression::Kind::kConstant;
  const auto is_edge = [](char part) { return part == static_cast<char>(StepPart::kEdge); };
  if (!as_positions && is_whole && outline_.sites[sites[0]].edge != nullptr &&
      std::ranges::all_of(parts.substr(0, marked_.step_marks), is_edge)) {
    return graph_call("relationships", {}, variable(path_));
  }
  return graph_call(as_positions ? "markedPositions" : "marked", {}, variable(path_), marks_,
                    string_constant(std::move(parts), {}), range.first, range.last);
}

Expression Bindings::positions(const Sites& sites, const Range& range) const {
  const Site& site = outline_.sites[sites[0]];
  if (!site.end) return matched(sites, range, true);
  return call(Builtin::kList,
              {site.is_last ? call(Builtin::kPathLength, {variable(path_)}) : integer(0)});
}

Bindings::Sites Bindings::closing_brackets(const Sites& opening) const {
  Sites closing;
  for (const std::size_t site : opening) closing.push_back(outline_.sites[site].closed_by);
  return closing;
}

Typed Bindings::value_of(std::size_t slot) const {
  return value_of(slot, Outline::kStart, whole_path());
}

Typed Bindings::value_of(std::size_t slot, std::size_t anchor, const Ranges& ranges) const {
  if (slot == Outline::kWholePath) return {variable(path_), Type::kPath, Type::kAny, true};
  const Outline::View view = outline_.view(slot, anchor);
  const Site& site = outline_.sites[view.site];
  const Sites& sites = outline_.slots[slot].sites;
  const Range& range = ranges.at(view.level);
  const bool is_path = outline_.slots[slot].type == Type::kPath;
  if (site.end && !is_path) return outline_.typed(end_of(path_, site.is_last), slot, anchor);
  if (site.end && !site.is_last && outline_.sites[site.closed_by].is_last)
    return outline_.typed(variable(path_), slot, anchor);

  Expression all = is_path ? graph_call("subpaths", {}, variable(path_), positions(sites, range),
                                        positions(closing_brackets(sites), range))
                           : matched(sites, range, false);
  return outline_.typed(view.is_list ? std::move(all) : head(std::move(all)), slot, anchor);
}

Expression Bindings::holds(const PlacedClause& clause, const Scope& scope) const {
  return holds_in(clause, scope, whole_path());
}

/// `ranges` are those of the outer levels of the anchor.
Expression Bindings::holds_in(const PlacedClause& placed, const Scope& scope,
                              const Ranges& ranges) const {
  const Clause& clause = placed.clause;
  const Site& anchor = outline_.sites[clause.anchor];
  std::size_t index = anchor.level;
  while (!ranges.contains(index) && !ranges.contains(outline_.levels[index].parent))
    index = outline_.levels[index].parent;
  const Level& level = outline_.levels[index];

  if (!ranges.contains(index)) {
    const Range& outer = ranges.at(level.parent);
    const Variable first = scope.statement().hidden("first");
    const Typed last{head(positions({level.close}, {variable(first), outer.last}))};
    Expression each = with_value(last, scope, [&](const Typed& end) {
      Ranges inner = ranges;
      inner[index] = {variable(first), end.expression};
      return holds_in(placed, scope, inner);
    });
    return graph_call("all", {}, positions({level.open}, outer),
                      Expression{.kind = Expression::Kind::kLambda,
                                 .variable = first,
                                 .arguments = operands_of(std::move(each))});
  }

  std::vector<Expression> excuses;
  const Range& range = ranges.at(index);
  if (anchor.sequence != level.sequence)
    excuses.push_back(graph_call("isEmpty", {}, positions({clause.anchor}, range)));
  Ranges earlier = ranges;
  Reader::Values previous;
  if (clause.kind == Clause::Kind::kWhile) {
    const Expression starts = positions({level.open}, {ranges.at(level.parent).first, range.first});
    excuses.push_back(graph_call("isEmpty", {}, starts));
    earlier[index] = {graph_call("last", {}, starts), range.first};
    previous = [&](std::size_t slot) { return value_of(slot, clause.anchor, earlier); };
  }
  const auto value = [&](std::size_t slot) { return value_of(slot, clause.anchor, ranges); };
  excuses.push_back(clause.translate(outline_.reader(scope, placed.slots, value, previous)));
  scope.statement().count_expression(excuses.back(), clause.place);
  return connect(Builtin::kOr, std::move(excuses));
}

Expression Bindings::identity() const {
  const Range range = whole_path().at(0);
  std::vector<Expression> lists;
  for (const Slot& slot : outline_.slots) {
    if (slot.name.empty()) continue;
    lists.push_back(positions(slot.sites, range));
    if (slot.type == Type::kPath) lists.push_back(positions(closing_brackets(slot.sites), range));
  }
  for (std::size_t site = 0; site < outline_.sites.size(); ++site) {
    if (outline_.sites[site].keeps_duplicates) lists.push_back(positions({site}, range));
  }
  return call(Builtin::kList, std::move(lists));
}

std::vector<std::size_t> identity_of(const Mark& mark, const Outline& outline) {
  std::vector<std::size_t> identity;
  for (const std::size_t index : mark.before) {
    const Site& site = outline.sites[index];
    if (site.keeps_duplicates) identity.push_back(index);
    if (site.slot && !outline.slots[*site.slot].name.empty())
      identity.push_back(outline.slots[*site.slot].sites[0]);
  }
  std::ranges::sort(identity);
  return identity;
}

}  // namespace pathfinder::gql::translate::search
