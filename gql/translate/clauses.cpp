#include "gql/translate/clauses.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "gql/syntax/ast_walk.hpp"
#include "gql/translate/expressions.hpp"
#include "gql/translate/projection.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::gql::translate {
namespace {

void add_unwind(const ast::Unwind& unwind, Block& block) {
  Typed list = translate(unwind.list, block.scope);
  const Type item = list.type == Type::kList ? list.item : Type::kAny;
  algebra::Unwind added{std::move(list.expression), block.scope.declare(unwind.variable, item)};
  if (unwind.index) added.index = block.scope.declare(*unwind.index, Type::kInteger, true);
  const std::optional<Variable> index = added.index;
  block.group.elements.push_back({std::move(added)});
  if (!unwind.index || !unwind.counts_from_one) return;
  const Variable ordinal = materialise(call(algebra::Builtin::kAdd, {variable(*index), integer(1)}),
                                       unwind.index->text, block);
  block.scope.set(unwind.index->text, {variable(ordinal), Type::kInteger});
}

void add_let(const ast::Let& let, Block& block) {
  for (const ast::Item& item : let.items) {
    block.scope.statement().count_pattern(item.expression.place);
    Typed value = translate(item.expression, block.scope);
    block.scope.require_free(*item.alias);
    if (!is_best_repeated(value.expression)) {
      value.expression =
          variable(materialise(std::move(value.expression), item.alias->text, block));
    }
    block.scope.set(item.alias->text, std::move(value));
  }
}

/// With no brackets, ISO's CALL sees all variables, and Cypher's only those of a WITH at its start.
void warn_of_unnamed_imports(const std::vector<ast::Clause>& clauses, const Scope& scope) {
  const auto warn = [&](const ast::PathElement& element) {
    const std::optional<ast::Name>& name = variable_of(element);
    if (!name || scope.find(name->text) == nullptr) return;
    const std::string shown = support::excerpt(name->text);
    scope.statement().request.warnings.add(
        name->place,
        fmt::format("{} is the variable from outside the CALL, where Neo4j would take a new one",
                    shown),
        fmt::format("say which you mean, with CALL ({}) {{ or CALL () {{", shown));
  };
  for (const ast::Clause& clause : clauses) {
    const auto* match = std::get_if<ast::Match>(&clause.value);
    if (match == nullptr) return;
    for (const ast::PathPattern& pattern : match->patterns)
      ast::for_each_element(pattern.elements, warn);
  }
}

void add_inline_call(const ast::InlineCall& called, support::Place place, Block& block) {
  Block inner{{}, called.imports ? Scope(block.scope.statement()) : block.scope};
  if (called.imports) {
    for (const ast::Name& name : *called.imports) inner.scope.set(name.text, block.scope.get(name));
    inner.outer = inner.scope.entries();
  }
  if (!called.imports) {
    for (const auto& clauses : called.query->parts.front().branches)
      warn_of_unnamed_imports(clauses, block.scope);
  }
  // With no columns and no writes, it leaves the rows as they are.
  if (!add_query(*called.query, inner)) return;
  for (auto [name, value] : inner.scope.entries()) {
    const Typed* before = block.scope.find(name);
    if (before != nullptr && is_same(before->expression, value.expression)) continue;
    const Variable column = block.scope.declare({name, place}, value.type);
    inner.group.elements.push_back({algebra::Bind{std::move(value.expression), column}});
    block.scope.set(
        name, {variable(column), value.type, value.item, value.is_never_null && !called.optional});
  }
  algebra::Element element{algebra::Lateral{.group = std::move(inner.group), .is_frame = true}};
  if (called.optional) element = {algebra::Optional{{.elements = {std::move(element)}}}};
  block.group.elements.push_back(std::move(element));
}

/// Returns whether they end in RETURN.
bool add_clauses(const std::vector<ast::Clause>& clauses, Block& block) {
  for (const ast::Clause& clause : clauses) add_clause(clause, block);
  const auto* last =
      clauses.empty() ? nullptr : std::get_if<ast::Projection>(&clauses.back().value);
  return last != nullptr && last->is_return;
}

bool add_union(const ast::Composite& composite, support::Place place, Block& block) {
  Statement& statement = block.scope.statement();
  if (!block.group.elements.empty()) statement.count_branches(composite.branches.size(), place);
  Scope columns(statement);
  algebra::Union choice;
  bool returns = false;
  for (const std::vector<ast::Clause>& clauses : composite.branches) {
    Block branch = block;
    returns = add_clauses(clauses, branch);
    if (!returns) branch.scope = Scope(statement);
    join_columns(branch, columns, choice.branches.empty(),
                 clauses.empty() ? support::Place() : clauses.back().place);
    choice.branches.push_back(std::move(branch.group));
  }
  block.group = {.elements = {{std::move(choice)}}};
  block.scope = std::move(columns);
  if (composite.joined_by == ast::Composite::Operator::kUnionAll) return returns;
  algebra::Select distinct{.distinct = true};
  for (const Scope::Entry& column : block.scope.entries())
    distinct.projection.push_back(column.value.expression.variable);
  nest(std::move(distinct), {}, block);
  return returns;
}

}  // namespace

void add_clause(const ast::Clause& clause, Block& block) {
  Statement& statement = block.scope.statement();
  statement.count_pattern(clause.place);
  std::visit(
      support::Overloaded{
          [&](const ast::Match& match) { add_match(match, block); },
          [&](const ast::Unwind& unwind) { add_unwind(unwind, block); },
          [&](const ast::Projection& projection) {
            add_projection(projection, clause.place, block);
          },
          [&](const ast::Let& let) { add_let(let, block); },
          [&](const ast::InlineCall& called) { add_inline_call(called, clause.place, block); },
          [&](const auto&) {
            statement.fail(clause.place, "a clause that writes cannot stand in this subquery",
                           "put it after the subquery");
          }},
      clause.value);
}

void join_columns(Block& branch, Scope& columns, bool is_first, support::Place place) {
  const auto refuse = [&] {
    columns.statement().fail(place, "the branches of this UNION return different columns",
                             "give them the same names with AS");
  };
  if (!is_first && branch.scope.entries().size() != columns.entries().size()) refuse();
  for (const auto& [name, value] : branch.scope.entries()) {
    if (is_first) columns.declare({name, place}, value.type);
    const Typed* known = columns.find(name);
    if (known == nullptr) refuse();
    branch.group.elements.push_back({algebra::Bind{value.expression, known->expression.variable}});
    if (known->type != value.type) columns.set(name, {known->expression});
  }
}

bool add_query(const ast::Query& query, Block& block) {
  bool returns = false;
  for (const ast::Composite& part : query.parts) {
    for (const auto& [name, value] : block.outer) {
      if (block.scope.find(name) == nullptr) block.scope.set(name, value);
    }
    returns = part.branches.size() == 1 ? add_clauses(part.branches[0], block)
                                        : add_union(part, query.place, block);
  }
  return returns;
}

}  // namespace pathfinder::gql::translate
