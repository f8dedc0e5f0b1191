#include "gql/translate/search/steering.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/translate/expressions/parts.hpp"
#include "gql/translate/search/length_limit.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"
#include "support/error.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Builtin;
using algebra::Expression;
using AstKind = ast::Expression::Kind;

/// `all(x IN list WHERE condition)`, `none(...)` or `NOT any(...)`.
struct ForAll {
  const ast::Expression* quantifier;
  bool negates;
};

std::optional<ForAll> as_for_all(const ast::Expression& condition) {
  const bool is_denied = condition.kind == AstKind::kOperator && condition.text == "NOT";
  const ast::Expression& inner = is_denied ? condition.operands[0] : condition;
  const bool is_so =
      inner.kind == AstKind::kQuantifier &&
      (is_denied ? inner.text == "any" : inner.text == "all" || inner.text == "none");
  return is_so ? std::optional(ForAll{&inner, inner.text != "all"}) : std::nullopt;
}

/// What it asks of the element in a slot.
Clause on_item(const ForAll& for_all, std::size_t slot) {
  const auto translate = [for_all, slot](const Reader& reader) {
    const ast::Expression& written = *for_all.quantifier;
    Scope scope = reader.scope;
    scope.set(written.names[0].text, reader.value(slot));
    Expression test = translate_condition(written.operands[1], scope);
    return for_all.negates ? negation(std::move(test), written.place) : test;
  };
  return {Clause::Kind::kCondition, Outline::kStart, for_all.quantifier->place, translate};
}

class Steering {
 public:
  Steering(const Outline& outline, const Search& search, Trials& trials, Placement& placement)
      : outline_(outline), search_(search), trials_(trials), placement_(placement) {}

  /// Adds what a conjunct of the WHERE implies for the search.
  void add(const ast::Expression& conjunct) {
    const std::optional<ForAll> for_all = as_for_all(conjunct);
    if (!for_all && !search_.is_function) return;
    Reader reader = trials_.reader(Outline::kStart, false);
    const Variable path = trials_.path();
    if (search_.path_name != nullptr)
      reader.scope.set(search_.path_name->text, {variable(path), Type::kPath, Type::kAny, true});
    Expression trial;
    try {
      trial = for_all ? translate(*for_all->quantifier, reader.scope).expression
                      : translate_condition(conjunct, reader.scope);
    } catch (const support::SyntaxError&) {
      return;  // it reads the variables of a later search, or the caller will report it
    }
    if (query::optimiser::is_volatile(trial)) return;
    if (for_all && steer_by(*for_all, trial)) {
      if (search_.is_whole_path || !algebra::mentioned(trial).contains(path))
        placement_.applied.push_back(&conjunct);
      return;
    }

    const std::vector<std::size_t> slots = trials_.slots_in(trial);
    const bool reads_path = !slots.empty() || algebra::mentioned(trial).contains(path);
    if (!search_.is_function || !reads_path || is_length_limit(trial)) return;
    const Clause clause{Clause::Kind::kCondition, Outline::kStart, conjunct.place,
                        [&conjunct, name = search_.path_name](const Reader& whole) {
                          Scope scope = whole.scope;
                          if (name != nullptr)
                            scope.set(name->text, whole.value(Outline::kWholePath));
                          return translate_condition(conjunct, scope);
                        }};
    placement_.on_path.push_back(trials_.placed(clause, slots));
  }

 private:
  /// If the shortest path fails such a condition, so does every other.
  bool is_length_limit(const Expression& trial) {
    const std::optional<LengthLimit> limit = as_length_limit(trial);
    if (!limit || limit->is_equality || trials_.reads_search(*limit->bound)) return false;
    return trials_.reads_search(variable(limit->measured));
  }

  /// Returns whether that is all that the condition asks of this search.
  bool steer_by(const ForAll& for_all, const Expression& trial) {
    if (trials_.reads_search(trial.arguments[1])) return false;
    const Expression& list = trial.arguments[0];
    if (is_of_path(list, "relationships")) {
      placement_.on_edges.push_back(on_item(for_all, 0));
      return true;
    }
    if (is_of_path(list, "nodes")) {
      placement_.on_nodes.push_back(on_item(for_all, 0));
      const auto start = [&](std::size_t) {
        return Typed{variable(search_.from), Type::kNode, Type::kAny, true};
      };
      placement_.outside.push_back(
          on_item(for_all, 0).translate({trials_.reader(Outline::kStart, false).scope, start}));
      return true;
    }
    if (list.kind != Expression::Kind::kVariable) {
      if (search_.is_function && has_all_inner_nodes(list)) steer_to_the_end(for_all);
      return false;
    }
    const std::vector<std::size_t> slots = trials_.slots_in(list);
    if (slots.empty() || outline_.slots[slots[0]].type == Type::kPath) return false;
    for (const std::size_t site : outline_.slots[slots[0]].sites) {
      Clause clause = on_item(for_all, slots[0]);
      clause.anchor = site;
      placement_.at_site[site].push_back(trials_.placed(clause, {}));
    }
    return true;
  }

  bool is_of_path(const Expression& list, std::string_view function) {
    return list.function == algebra::graph_function(function) &&
           is_same(list.arguments[0], variable(trials_.path()));
  }

  /// As `nodes(p)[1..-1]` and `tail(nodes(p))` have.
  bool has_all_inner_nodes(const Expression& list) {
    const bool is_slice = list.function == algebra::graph_function("slice");
    if (!is_slice && list.function != algebra::graph_function("tail")) return false;
    if (!is_of_path(list.arguments[0], "nodes")) return false;
    if (!is_slice) return true;
    const auto is_bound = [&](std::size_t operand, std::int64_t value) {
      return is_same(list.arguments[operand], integer(value));
    };
    return (is_bound(1, 0) || is_bound(1, 1)) &&
           (is_bound(2, -1) || is_bound(2, std::numeric_limits<std::int64_t>::max()) ||
            is_same(list.arguments[2], call(Builtin::kPathLength, {variable(trials_.path())})));
  }

  /// Each step must lead to a node that passes, or to the last node.
  void steer_to_the_end(const ForAll& for_all) {
    Clause clause = on_item(for_all, 0);
    clause.translate = [passes = clause.translate, last = search_.to](const Reader& reader) {
      return call(
          Builtin::kOr,
          {call(Builtin::kSameTerm, {reader.value(0).expression, variable(last)}), passes(reader)});
    };
    placement_.on_nodes.push_back(std::move(clause));
  }

  const Outline& outline_;
  const Search& search_;
  Trials& trials_;
  Placement& placement_;
};

}  // namespace

void steer_by_where(const Outline& outline, const Search& search, Trials& trials,
                    Placement& placement) {
  // Any other selector comes before the WHERE.
  const bool is_steered = search.is_function || search.mode.selector == pathmodes::Selector::kAll;
  if (search.where == nullptr || !is_steered) return;
  Steering steering(outline, search, trials, placement);
  for (const ast::Expression* conjunct : conjuncts_of(*search.where)) steering.add(*conjunct);
}

}  // namespace pathfinder::gql::translate::search
