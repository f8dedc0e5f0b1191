#include "gql/syntax/ast_walk.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <span>
#include <variant>
#include <vector>

namespace pathfinder::gql::ast {

bool any_part(const Expression& expression, const std::function<bool(const Expression&)>& test) {
  return test(expression) || std::ranges::any_of(expression.operands, [&](const Expression& part) {
           return any_part(part, test);
         });
}

std::vector<const Expression*> conjuncts_of(const Expression& expression) {
  if (expression.kind != Expression::Kind::kOperator || expression.text != "AND")
    return {&expression};
  std::vector<const Expression*> conjuncts;
  for (const Expression& operand : expression.operands) {
    const std::vector<const Expression*> inner = conjuncts_of(operand);
    conjuncts.insert(conjuncts.end(), inner.begin(), inner.end());
  }
  return conjuncts;
}

void for_each_element(std::span<const PathElement> term,
                      const std::function<void(const PathElement&)>& visit) {
  for (const PathElement& element : term) {
    visit(element);
    const auto* subpath = std::get_if<Subpath>(&element.value);
    if (subpath == nullptr) continue;
    for (const PathTerm& alternative : subpath->alternatives) for_each_element(alternative, visit);
  }
}

const std::optional<Name>& variable_of(const PathElement& element) {
  return std::visit([](const auto& each) -> const std::optional<Name>& { return each.variable; },
                    element.value);
}

bool is_same(const Expression& a, const Expression& b, const support::SourceText& source) {
  if (a.kind != b.kind || a.distinct != b.distinct || a.text != b.text) return false;
  const auto text_of = [&](Place place) { return source.text().substr(place.offset, place.size); };
  if (a.query || a.labels) return text_of(a.place) == text_of(b.place);
  const auto same = [&](const Expression& x, const Expression& y) { return is_same(x, y, source); };
  return std::ranges::equal(a.names, b.names, {}, &Name::text, &Name::text) &&
         std::ranges::equal(a.operands, b.operands, same);
}

}  // namespace pathfinder::gql::ast
