#include "gql/translate/search/step_condition.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "gql/translate/expressions/parts.hpp"
#include "gql/translate/search/node_condition.hpp"
#include "query/algebra/scope.hpp"
#include "query/optimiser/conditions.hpp"

namespace pathfinder::gql::translate::search {
namespace {

using algebra::Builtin;
using algebra::Expression;
using query::VariableSet;
using Marks = std::vector<std::uint32_t>;

/// A part of a step, as an offset from the node before it.
enum Offset : int { kFrom, kEdge, kTo };

bool is_variable(const Expression& expression, Variable wanted) {
  return expression.kind == Expression::Kind::kVariable && expression.variable == wanted;
}

class StepConditions {
 public:
  StepConditions(const Outline& outline, const MarkedPath& marked, const Scope& scope)
      : outline_(outline),
        scope_(scope),
        statement_(scope.statement()),
        each_{statement_.hidden("from"), statement_.hidden("type"), statement_.hidden("to"),
              statement_.hidden("edge")},
        all_marks_(marked.step_marks) {
    std::iota(all_marks_.begin(), all_marks_.end(), 0);
    for (const std::uint32_t number : all_marks_) {
      const Mark& mark = marked.marks[number];
      for (const std::size_t site : mark.before) marks_at_[{site, kFrom}].push_back(number);
      if (mark.edge) marks_at_[{*mark.edge, kEdge}].push_back(number);
      for (const std::size_t site : mark.after) marks_at_[{site, kTo}].push_back(number);
      if (mark.is_undirected) each_.undirected.push_back(number);
    }
  }

  algebra::StepCondition of(const Placement& placement) && {
    for (const auto& [place, marks] : marks_at_) {
      for (const PlacedClause& clause : placement.at_site[place.first])
        add(clause, place.first, place.second, marks);
    }
    for (const Clause& clause : placement.on_edges) add_to_all(clause, *each_.edge, Type::kEdge);
    for (const Clause& clause : placement.on_nodes) add_to_all(clause, each_.to, Type::kNode);

    for (auto& [key, pattern] : guards_) {
      // The condition's own pattern is the quickest test, as long as it reads a single node.
      const bool is_plain = key.first == all_marks_ && guards_.size() == 1 && !cost_;
      if (!is_plain) {
        each_.guards.push_back({key.first, std::move(pattern)});
        continue;
      }
      std::ranges::move(pattern.elements, std::back_inserter(each_.pattern.elements));
      std::ranges::move(pattern.filters, std::back_inserter(each_.pattern.filters));
    }
    if (cost_) each_.cost = {std::move(*cost_), statement_.hidden("cost")};
    if (!succession_.empty()) {
      each_.succession = {connect(Builtin::kAnd, std::move(succession_))};
      const VariableSet read = algebra::mentioned(each_.succession->expression);
      for (const auto& [own, stand_in] : previous_) {
        if (read.contains(stand_in)) each_.succession->previous.push_back({own, stand_in});
      }
    }
    return std::move(each_);
  }

 private:
  Variable variable_at(int offset) const {
    return offset == kFrom ? each_.from : offset == kEdge ? *each_.edge : each_.to;
  }

  /// Has the value that `own` had for the step before.
  Variable previous(Variable own) {
    if (!previous_.contains(own)) previous_[own] = statement_.hidden("previous");
    return previous_[own];
  }

  Variable mark() {
    if (!each_.mark) each_.mark = statement_.hidden("mark");
    return *each_.mark;
  }

  static Expression is_among(Variable mark, const Marks& marks) {
    std::vector<Expression> operands{variable(mark)};
    for (const std::uint32_t number : marks) operands.push_back(integer(number));
    return call(Builtin::kIn, std::move(operands));
  }

  static Expression only_if(Expression applies, Expression condition) {
    return builtin_call(Builtin::kOr, condition.place,
                        builtin_call(Builtin::kNot, {}, std::move(applies)), std::move(condition));
  }

  /// `site` is that part of the steps with these marks.
  void add(const PlacedClause& placed, std::size_t site, Offset part, const Marks& marks) {
    const Clause& clause = placed.clause;
    bool reads_previous = false;
    const auto value = [&](std::size_t slot, bool is_previous) {
      const Site& read = outline_.sites[outline_.view(slot, clause.anchor).site];
      if (read.end) return outline_.typed(variable(*read.end), slot, clause.anchor);
      const int offset =
          part + static_cast<int>(read.offset) - static_cast<int>(outline_.sites[site].offset);
      reads_previous = reads_previous || offset < kFrom;
      const Variable own = variable_at(offset < kFrom ? offset + kTo : offset);
      return outline_.typed(variable(is_previous || offset < kFrom ? previous(own) : own), slot,
                            clause.anchor);
    };
    const bool is_while = clause.kind == Clause::Kind::kWhile;
    const Reader::Values earlier = [&](std::size_t slot) { return value(slot, true); };
    Expression expression = clause.translate(outline_.reader(
        scope_, placed.slots, [&](std::size_t slot) { return value(slot, false); },
        is_while ? earlier : nullptr));
    statement_.count_expression(expression, clause.place);
    name_properties(expression);

    const bool is_for_all = marks == all_marks_;
    if (clause.kind == Clause::Kind::kCost) {
      if (!is_for_all)
        expression = call("IF", {is_among(mark(), marks), std::move(expression), integer(0)});
      cost_ = !cost_ ? std::move(expression)
                     : builtin_call(Builtin::kGraphAdd, clause.place, std::move(*cost_),
                                    std::move(expression));
    } else if (is_while || reads_previous) {
      if (!is_for_all && is_while)
        expression = only_if(is_among(previous(mark()), marks), std::move(expression));
      if (!is_for_all) expression = only_if(is_among(mark(), marks), std::move(expression));
      succession_.push_back(std::move(expression));
    } else {
      add_condition(expression, marks);
    }
  }

  void add_to_all(const Clause& clause, Variable element, Type type) {
    if (all_marks_.empty()) return;
    const auto value = [&](std::size_t) {
      return Typed{variable(element), type, Type::kAny, true};
    };
    Scope scope = scope_;
    for (std::size_t slot = 0; slot < outline_.slots.size(); ++slot) {
      if (const std::optional<Variable> end = outline_.end_in(slot))
        scope.set(outline_.slots[slot].name, {variable(*end), Type::kNode, Type::kAny, true});
    }
    Expression condition = clause.translate({std::move(scope), value});
    name_properties(condition);
    add_condition(condition, all_marks_);
  }

  /// What reads only nodes is kept apart by which, so that it is tested once for each.
  void add_condition(const Expression& condition, const Marks& marks) {
    VariableSet of_edge{*each_.edge};
    for (const auto& [key, value] : properties_) of_edge.insert(value);
    for (const Expression* conjunct : query::optimiser::conjuncts_of(condition)) {
      const VariableSet read = algebra::mentioned(*conjunct);
      if (read.meets(of_edge)) {
        each_.pattern.filters.push_back(
            marks == all_marks_ ? *conjunct : only_if(is_among(mark(), marks), *conjunct));
        continue;
      }
      const std::pair ends(read.contains(each_.from), read.contains(each_.to));
      algebra::Group& guard = guards_[{marks, ends}];
      if (ends.first == ends.second) {
        guard.filters.push_back(*conjunct);
      } else {
        add_node_condition(*conjunct, ends.first ? each_.from : each_.to, guard, statement_);
      }
    }
  }

  /// Binds each property of the edge to a variable, which the search can read from its arrays.
  void name_properties(Expression& expression) {
    for (Expression& argument : expression.arguments) name_properties(argument);
    const bool is_test = calls(expression, Builtin::kHasProperty);
    if (!is_test && !calls(expression, Builtin::kProperty)) return;
    std::vector<Expression>& operands = expression.arguments;
    const auto earlier = previous_.find(*each_.edge);
    const bool is_previous =
        earlier != previous_.end() && is_variable(operands[0], earlier->second);
    if (!is_previous && !is_variable(operands[0], *each_.edge)) return;
    const rdf_store::Term& key = operands[1].constant;
    if (is_test && !has_single_values(key, statement_)) return;

    if (!properties_.contains(key.value)) {
      properties_[key.value] = statement_.hidden("property");
      each_.pattern.elements.push_back({algebra::Bind{
          call(Builtin::kProperty, {variable(*each_.edge), operands[1]}, expression.place),
          properties_[key.value]}});
    }
    const Variable own = properties_[key.value];
    Expression value = variable(is_previous ? previous(own) : own, expression.place);
    expression = !is_test ? std::move(value)
                          : builtin_call(Builtin::kGraphEqual, expression.place, std::move(value),
                                         std::move(operands[2]));
  }

  const Outline& outline_;
  const Scope& scope_;
  Statement& statement_;
  algebra::StepCondition each_;
  Marks all_marks_;
  std::map<std::pair<std::size_t, Offset>, Marks> marks_at_;
  std::map<std::pair<Marks, std::pair<bool, bool>>, algebra::Group> guards_;
  std::map<std::string, Variable> properties_;  ///< by key
  std::map<Variable, Variable> previous_;
  std::vector<Expression> succession_;
  std::optional<Expression> cost_;
};

}  // namespace

algebra::StepCondition step_condition_of(const Outline& outline, const Placement& placement,
                                         const MarkedPath& marked, const Scope& scope) {
  return StepConditions(outline, marked, scope).of(placement);
}

}  // namespace pathfinder::gql::translate::search
