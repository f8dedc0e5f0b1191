#include "gql/translate/projection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/translate/grouping.hpp"
#include "gql/translate/row_count.hpp"
#include "query/algebra/scope.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Expression;
using query::VariableSet;

struct Column {
  std::string name;
  const ast::Expression* written = nullptr;  ///< null if `*` stands for it
  Typed value;
};

std::string name_of(const ast::Item& item, bool is_return, const Statement& statement) {
  if (item.alias) return item.alias->text;
  if (item.expression.kind == ast::Expression::Kind::kVariable) return item.expression.text;
  if (!is_return)
    statement.fail(item.expression.place, "an expression in WITH needs a name",
                   "add AS and a name");
  return std::string(statement.text(item.expression.place));
}

/// Those of `*` have their values already.
std::vector<Column> columns_of(const ast::Projection& projection, support::Place place,
                               const Block& block) {
  Statement& statement = block.scope.statement();
  std::vector<Column> columns;
  std::set<std::string> names;
  for (const ast::Item& item : projection.items) {
    statement.count_pattern(item.expression.place);
    columns.push_back({name_of(item, projection.is_return, statement), &item.expression});
    if (names.insert(columns.back().name).second) continue;
    statement.fail(item.alias ? item.alias->place : item.expression.place,
                   fmt::format("two columns are named {}", support::excerpt(columns.back().name)),
                   "rename one with AS");
  }
  if (!projection.star) return columns;
  std::vector<Column> all;
  for (const auto& [name, value] : block.scope.entries()) {
    const bool is_outer =
        std::ranges::find(block.outer, name, &Scope::Entry::name) != block.outer.end();
    if (!names.contains(name) && !is_outer) all.push_back({name, nullptr, value});
  }
  std::ranges::sort(all, {}, &Column::name);
  columns.insert(columns.begin(), all.begin(), all.end());
  if (columns.empty() && projection.is_return && block.outer.empty()) {
    statement.fail(place, "RETURN * has no variable to return",
                   "name a node, as in MATCH (n), or return a value");
  }
  return columns;
}

class Projector {
 public:
  Projector(const ast::Projection& projection, support::Place place, Block& block)
      : projection_(projection),
        place_(place),
        block_(block),
        statement_(block.scope.statement()),
        columns_(columns_of(projection, place, block)),
        grouping_(block.scope, select_) {
    select_.distinct = projection.distinct;
    select_.grouped = projection.group_by || std::ranges::any_of(columns_, has_aggregate);
    if (projection.skip) select_.offset = row_count(*projection.skip, "SKIP", statement_);
    if (projection.limit) select_.limit = row_count(*projection.limit, "LIMIT", statement_);
  }

  void add() {
    select_.grouped ? group() : compute();
    add_order();
    std::optional<Expression> where;
    if (projection_.where)
      where = translate_condition(*projection_.where, scope_for(*projection_.where));
    if (merges_rows() || !select_.order.empty() || select_.limit || select_.offset > 0)
      close_select();
    for (algebra::Bind& bind : late_) block_.group.elements.push_back({std::move(bind)});
    if (where) add_pattern({.group = {.filters = {std::move(*where)}}}, block_);
    Scope after = projection_.is_return ? Scope(statement_) : outer_scope();
    for (Column& column : columns_) after.set(std::move(column.name), std::move(column.value));
    block_.scope = std::move(after);
  }

 private:
  static bool has_aggregate(const Column& column) {
    return column.written != nullptr && ast::any_part(*column.written, is_aggregate);
  }

  [[nodiscard]] bool merges_rows() const noexcept { return select_.grouped || select_.distinct; }

  [[nodiscard]] Scope outer_scope() const {
    Scope scope(statement_);
    for (const auto& [name, value] : block_.outer) scope.set(name, value);
    return scope;
  }

  /// Gives the column a variable, which a Bind in `binds` computes.
  void bind(Column& column, std::vector<algebra::Bind>& binds) {
    Expression& value = column.value.expression;
    if (value.kind == Expression::Kind::kVariable) return;
    binds.push_back({value, statement_.declare(column.name)});
    value = variable(binds.back().variable, value.place);
  }

  void compute() {
    for (Column& column : columns_) {
      if (column.written != nullptr) column.value = translate(*column.written, block_.scope);
      if (select_.distinct) {
        column.value.cost.reset();
        bind(column, select_.computed);
        if (column.written != nullptr) grouping_.name(*column.written, column.value);
      } else if (!is_best_repeated(column.value.expression)) {
        bind(column, late_);
      }
    }
  }

  void group() {
    if (projection_.group_by) add_listed_keys();
    for (Column& column : columns_) {
      if (has_aggregate(column) || (projection_.group_by && column.written != nullptr)) continue;
      if (column.written != nullptr) column.value = translate(*column.written, block_.scope);
      column.value = grouping_.add_key(std::move(column.value), column.name);
      if (column.written != nullptr) grouping_.name(*column.written, column.value);
    }
    for (Column& column : columns_) {
      if (column.written == nullptr || (!has_aggregate(column) && !projection_.group_by)) continue;
      Scope scope = outer_scope();
      for (const Column& key : columns_) {
        if (key.written == nullptr) scope.set(key.name, key.value);
      }
      grouping_.prepare(scope, *column.written, Grouping::Stage::kItems);
      column.value = translate(*column.written, scope);
      bind(column, select_.computed);
    }
  }

  /// A key of GROUP BY may be the name of a column.
  void add_listed_keys() {
    grouping_.keys_are_listed = true;
    for (const ast::Expression& key : *projection_.group_by) {
      const auto named = key.kind == ast::Expression::Kind::kVariable
                             ? std::ranges::find(columns_, key.text, &Column::name)
                             : columns_.end();
      const ast::Expression& written =
          named != columns_.end() && named->written != nullptr ? *named->written : key;
      grouping_.name(
          written, grouping_.add_key(translate(written, block_.scope), statement_.text(key.place)));
    }
  }

  /// What ORDER BY and WHERE see: the columns, and behind those as much of the rows as is left.
  Scope scope_for(const ast::Expression& expression) {
    Scope scope = merges_rows() ? outer_scope() : block_.scope;
    for (const Column& column : columns_) scope.set(column.name, column.value);
    if (merges_rows()) grouping_.prepare(scope, expression, Grouping::Stage::kAfter);
    return scope;
  }

  void add_order() {
    for (const ast::SortKey& key : projection_.order) {
      statement_.count_pattern(key.expression.place);
      if (key.expression.kind == ast::Expression::Kind::kInteger ||
          key.expression.kind == ast::Expression::Kind::kString) {
        statement_.request.warnings.add(key.expression.place, "ORDER BY a constant sorts nothing",
                                        "name the column, in backticks if need be");
      }
      Expression value = translate(key.expression, scope_for(key.expression)).expression;
      const auto same = std::ranges::find_if(
          late_, [&](const algebra::Bind& each) { return is_same(each.expression, value); });
      if (same != late_.end()) value = variable(same->variable, value.place);
      // Of the columns, only those that the sort reads are computed for the rows that LIMIT drops.
      const VariableSet read = mentioned(value);
      std::erase_if(late_, [&](const algebra::Bind& each) {
        if (read.contains(each.variable)) select_.computed.push_back(each);
        return read.contains(each.variable);
      });
      if (key.nulls_first && *key.nulls_first != key.descending) {
        select_.order.push_back(
            {call(algebra::Builtin::kBound, {value}, value.place), !*key.nulls_first});
      }
      select_.order.push_back({std::move(value), key.descending});
    }
  }

  void close_select() {
    VariableSet kept = merges_rows() ? VariableSet() : in_scope(block_.group);
    for (const algebra::Bind& key : select_.group_keys) {
      if (!select_.distinct) kept.insert(key.variable);
    }
    for (const algebra::Aggregate& aggregate : select_.aggregates) {
      if (!select_.distinct) kept.insert(aggregate.result);
    }
    for (const algebra::Bind& bind : select_.computed) kept.insert(bind.variable);
    if (merges_rows()) {
      for (const Column& column : columns_) kept.insert(column.value.expression.variable);
    }
    select_.projection.assign(kept.begin(), kept.end());
    nest(std::move(select_), place_, block_);
  }

  const ast::Projection& projection_;
  support::Place place_;
  Block& block_;
  Statement& statement_;
  std::vector<Column> columns_;
  algebra::Select select_;
  Grouping grouping_;
  std::vector<algebra::Bind> late_;  ///< the columns that are computed after the sort and the slice
};

}  // namespace

void add_projection(const ast::Projection& projection, support::Place place, Block& block) {
  Projector(projection, place, block).add();
}

}  // namespace pathfinder::gql::translate
