#include "sparql/syntax/translate/select.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "query/values/variable_set.hpp"
#include "sparql/syntax/translate/expressions.hpp"
#include "sparql/syntax/translate/patterns.hpp"

namespace pathfinder::sparql::syntax {
namespace {

using algebra::Aggregate;
using algebra::Expression;

Aggregate::Function aggregate_function(Token keyword) {
  switch (keyword) {
    case Token::kCount:
      return Aggregate::Function::kCount;
    case Token::kSum:
      return Aggregate::Function::kSum;
    case Token::kMin:
      return Aggregate::Function::kMin;
    case Token::kMax:
      return Aggregate::Function::kMax;
    case Token::kAvg:
      return Aggregate::Function::kAvg;
    case Token::kSample:
      return Aggregate::Function::kSample;
    default:
      return Aggregate::Function::kGroupConcat;
  }
}

bool is_grouped(Syntax query) {
  bool grouped = false;
  query.walk([&](Syntax node) {
    grouped |= node.is(Rule::kGroupBy) || node.is(Rule::kAggregate);
    return !node.is(Rule::kGroup) && !node.is(Rule::kValues);
  });
  return grouped;
}

/// CONSTRUCT WHERE has only its template, and DESCRIBE may have no pattern.
std::optional<Syntax> where_clause(Syntax query) {
  const auto group = query.find(Rule::kGroup);
  return group ? group : query.find(Rule::kGraphTemplate);
}

/// Not counting the pattern of an EXISTS, where a variable that is unbound has a meaning.
bool reads_any(const Expression& expression, const VariableSet& variables) {
  if (expression.kind == Expression::Kind::kVariable) {
    return variables.contains(expression.variable);
  }
  return std::ranges::any_of(expression.arguments,
                             [&](const Expression& part) { return reads_any(part, variables); });
}

/// Keys and aggregates are evaluated on the solutions of WHERE, and the rest on the groups. A name
/// is the same variable on both sides, unless AS takes it over, as in `(SAMPLE(?x) AS ?x)`.
class SelectTranslator final : private GroupedNames {
 public:
  SelectTranslator(Syntax query, Scope& scope)
      : query_(query),
        translation_(scope.translation),
        request_(scope.request),
        result_(scope),
        solutions_(scope.translation, &scope) {}

  algebra::Select translate() && {
    select_.grouped = is_grouped(query_);
    if (const auto where = where_clause(query_)) read_where(*where);
    if (const auto clause = query_.find(Rule::kGroupBy)) read_group_by(*clause);
    if (const auto clause = query_.find(Rule::kHaving)) read_having(*clause);
    if (const auto clause = query_.find(Rule::kValues)) {
      select_.values = translate_values(*clause, result_);
      visible_.add(*clause);
    }
    if (const auto clause = query_.find(Rule::kProjection)) read_projection(*clause);
    if (const auto clause = query_.find(Rule::kOrderBy)) read_order_by(*clause);
    if (const auto clause = query_.find(Rule::kOffset)) select_.offset = read_slice(*clause);
    if (const auto clause = query_.find(Rule::kLimit)) select_.limit = read_slice(*clause);
    defer_having();
    return std::move(select_);
  }

 private:
  void read_where(Syntax where) {
    (select_.grouped ? before_grouping_ : visible_).add(where);
    if (select_.grouped) {
      for (const Syntax clause : query_) {
        if (clause.is(Rule::kProjection) || clause.is(Rule::kGroupBy)) separate_targets(clause);
      }
    }
    select_.where = translate_group(where, solutions_);
  }

  void separate_targets(Syntax clause) {
    for (const Syntax item : clause) {
      if (!item.has(Token::kAs)) continue;
      const Syntax target = item[3];
      if (before_grouping_.contains(name_of(target))) {
        solutions_.declare(target, translation_.new_variable(target, name_of(target)));
      }
    }
  }

  void read_group_by(Syntax clause) {
    for (const Syntax key : clause.all(Rule::kGroupKey)) {
      translation_.join(key);
      Expression expression = translate_expression(key[key.has_one_child() ? 0 : 1], solutions_);
      std::optional<Syntax> name;
      if (key.has(Token::kAs)) {
        name = key[3];
        require_new(*name);
        if (!before_grouping_.contains(name_of(*name))) {
          expression = bind_before_grouping(std::move(expression), *name);
        }
      } else if (expression.kind == Expression::Kind::kVariable) {
        key.walk([&](Syntax node) {
          if (node.is(Token::kVariable)) name = node;
          return true;
        });
        if (visible_.contains(name_of(*name))) continue;
      }
      if (name) visible_.add(*name);
      select_.group_keys.push_back(
          {std::move(expression),
           name ? result_.variable(*name) : translation_.hidden_variable(key)});
    }
  }

  /// Makes a named key a part of the solutions, where later keys and aggregates can see it.
  Expression bind_before_grouping(Expression expression, Syntax name) {
    if (!select_.where.filters.empty()) {
      algebra::Group filtered = std::exchange(select_.where, {});
      select_.where.elements.push_back({std::move(filtered)});
    }
    const Variable variable = solutions_.variable(name);
    select_.where.elements.push_back({algebra::Bind{std::move(expression), variable}});
    return expression_of(variable);
  }

  void read_having(Syntax clause) {
    for (auto condition = ++clause.begin(); condition != clause.end(); ++condition) {
      translation_.join(*condition);
      select_.having.push_back(result_expression(*condition));
    }
  }

  /// HAVING comes before SELECT, whose new names would be unbound in it. A condition that reads one
  /// waits for it.
  void defer_having() {
    VariableSet computed;
    for (const algebra::Bind& bind : select_.computed) computed.insert(bind.variable);
    for (Expression& condition : std::exchange(select_.having, {})) {
      auto& list = reads_any(condition, computed) ? select_.having_computed : select_.having;
      list.push_back(std::move(condition));
    }
  }

  std::uint64_t read_slice(Syntax clause) {
    select_.slice_place = request_.place_of(clause);
    return whole_number(clause[1]);
  }

  void read_projection(Syntax clause) {
    select_.distinct = clause.has(Token::kDistinct);
    if (const auto star = clause.find(Token::kStar)) {
      if (select_.grouped) {
        request_.fail(*star, "SELECT * cannot be used with GROUP BY or aggregates",
                      "list the keys and the aggregates that you want");
      }
      for (const Syntax name : visible_.tokens())
        select_.projection.push_back(result_.variable(name));
      return;
    }

    in_projection_ = true;
    NamesInScope projected;
    for (const Syntax item : clause) {
      if (item.is(Token::kVariable) && select_.grouped) variable(item);
      if (item.is(Rule::kAssignment)) {
        translation_.join(item);
        Expression expression = result_expression(item[1]);
        require_new(item[3]);
        if (projected.contains(name_of(item[3]))) fail_as_bound(item[3]);
        select_.computed.push_back({std::move(expression), result_.variable(item[3])});
        visible_.add(item[3]);
      }
      projected.add(item);
    }
    in_projection_ = false;
    for (const Syntax name : projected.tokens())
      select_.projection.push_back(result_.variable(name));
  }

  void read_order_by(Syntax clause) {
    for (const Syntax key : clause.all(Rule::kOrderKey)) {
      translation_.join(key);
      select_.order.push_back({result_expression(key.last()), key[0].is(Token::kDesc)});
    }
  }

  Expression result_expression(Syntax node) {
    return translate_expression(node, result_, select_.grouped ? this : nullptr);
  }

  void require_new(Syntax target) const {
    if (visible_.contains(name_of(target))) fail_as_bound(target);
  }

  [[noreturn]] void fail_as_bound(Syntax target) const {
    request_.fail(target, fmt::format("{} is already in use", support::excerpt(target.text())),
                  "AS needs a new variable");
  }

  Variable variable(Syntax token) override {
    const std::string name = name_of(token);
    if (visible_.contains(name)) return result_.variable(token);
    if (in_projection_) {
      const std::string shown = support::excerpt(token.text());
      request_.fail(
          token, fmt::format("{} is neither a key of GROUP BY nor aggregated", shown),
          fmt::format("add it to GROUP BY, or use an aggregate such as SAMPLE({})", shown));
    }
    if (!before_grouping_.contains(name)) return result_.variable(token);
    // SPARQL 1.1, section 18.2.4.1
    return add_aggregate(token, {.function = Aggregate::Function::kSample,
                                 .argument = expression_of(solutions_.variable(token))});
  }

  Variable aggregate(Syntax node, bool has_fallback) override {
    Aggregate aggregate{.function = aggregate_function(node[0].token()),
                        .distinct = node.has(Token::kDistinct),
                        .place = request_.place_of(node),
                        .has_fallback = has_fallback};
    if (const auto argument = node.find(Rule::kExpression)) {
      aggregate.argument = translate_expression(*argument, solutions_);
    }
    if (const auto separator = node.find(Token::kString)) {
      aggregate.separator = request_.string(*separator);
    }
    return add_aggregate(node, std::move(aggregate));
  }

  /// An aggregate that is written twice, as in SELECT and ORDER BY, is computed once.
  Variable add_aggregate(Syntax node, Aggregate aggregate) {
    const auto [entry, is_new] =
        aggregates_by_text_.try_emplace(node.text(), select_.aggregates.size());
    if (is_new) {
      aggregate.result = translation_.hidden_variable(node);
      select_.aggregates.push_back(std::move(aggregate));
    } else {
      select_.aggregates[entry->second].has_fallback &= aggregate.has_fallback;
    }
    return select_.aggregates[entry->second].result;
  }

  Syntax query_;
  Translation& translation_;
  Request& request_;
  Scope& result_;
  Scope solutions_;
  NamesInScope before_grouping_;
  NamesInScope visible_;  ///< to the clause that is being read
  bool in_projection_ = false;
  std::unordered_map<std::string_view, std::size_t> aggregates_by_text_;  ///< their indexes
  algebra::Select select_;
};

}  // namespace

algebra::Select translate_select(Syntax query, Scope& scope) {
  return SelectTranslator(query, scope).translate();
}

algebra::Subquery translate_subquery(Syntax subquery, Scope& outer) {
  NamesInScope projected;
  projected.add(subquery);
  Scope inner(outer.translation);
  for (const Syntax name : projected.tokens()) inner.declare(name, outer.variable(name));
  auto select = std::make_shared<const algebra::Select>(translate_select(subquery, inner));
  inner.warn_of_namesakes();
  return {std::move(select)};
}

}  // namespace pathfinder::sparql::syntax
