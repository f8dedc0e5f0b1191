#include "gql/translate/block.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "query/optimiser/conditions.hpp"
#include "query/optimiser/sideways.hpp"

namespace pathfinder::gql::translate {
namespace {

using algebra::Expression;

bool is_pure_join(const algebra::Lateral& pattern) {
  return !pattern.is_frame &&
         std::ranges::all_of(pattern.group.elements, query::optimiser::is_joined) &&
         std::ranges::none_of(pattern.group.filters, query::optimiser::is_volatile);
}

template <typename Item>
void append(std::vector<Item>& to, std::vector<Item> from) {
  to.insert(to.end(), std::make_move_iterator(from.begin()), std::make_move_iterator(from.end()));
}

}  // namespace

Variable materialise(Expression value, std::string_view name, Block& block) {
  if (value.kind == Expression::Kind::kVariable) return value.variable;
  const Variable declared = block.scope.statement().declare(name);
  block.group.elements.push_back({algebra::Bind{std::move(value), declared}});
  return declared;
}

bool is_best_repeated(const Expression& expression) {
  constexpr std::size_t kLongest = 200;
  return calls(expression, algebra::Builtin::kEdge) ||
         (expression.kind == Expression::Kind::kConstant &&
          expression.constant.value.size() <= kLongest);
}

void add_pattern(algebra::Lateral pattern, Block& block) {
  std::vector<algebra::Element>& elements = block.group.elements;
  auto* last = elements.empty() ? nullptr : std::get_if<algebra::Lateral>(&elements.back().value);
  // What the last pattern binds is never null, so `required` names none of that.
  if (last == nullptr || !is_pure_join(*last)) return elements.push_back({std::move(pattern)});
  append(last->required, std::move(pattern.required));
  append(last->group.elements, std::move(pattern.group.elements));
  append(last->group.filters, std::move(pattern.group.filters));
}

void nest(algebra::Select select, support::Place place, Block& block) {
  // Later stages recurse over this, so it counts for more than a pattern.
  constexpr int kPatternsOfALevel = 5;
  for (int i = 0; i < kPatternsOfALevel; ++i) block.scope.statement().count_pattern(place);
  select.where = std::exchange(block.group, {});
  block.group.elements.push_back(
      {algebra::Subquery{std::make_shared<const algebra::Select>(std::move(select))}});
}

algebra::Query finish(Block block) {
  std::vector<std::string> names;
  std::vector<Variable> columns;
  for (const auto& [name, value] : block.scope.entries()) {
    names.push_back(name);
    columns.push_back(materialise(value.expression, name, block));
  }
  const std::vector<algebra::Element>& elements = block.group.elements;
  const auto* only =
      elements.size() == 1 ? std::get_if<algebra::Subquery>(&elements[0].value) : nullptr;
  const bool unwraps =
      only != nullptr &&
      (!only->select->distinct ||
       (query::VariableSet(only->select->projection) - query::VariableSet(columns)).empty());
  algebra::Select select =
      unwraps ? *only->select : algebra::Select{.where = std::move(block.group)};
  select.projection = std::move(columns);
  algebra::Query query = block.scope.statement().query_of(std::move(select));
  query.column_names = std::move(names);
  return query;
}

}  // namespace pathfinder::gql::translate
