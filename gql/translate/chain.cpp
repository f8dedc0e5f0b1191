#include "gql/translate/chain.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "gql/syntax/ast_walk.hpp"

namespace pathfinder::gql::translate {
namespace {

using Elements = std::span<const ast::PathElement>;
using Names = std::set<std::string, std::less<>>;

/// Null unless the element is a subpath that is matched just once, and in one way.
const ast::Subpath* plain_subpath(const ast::PathElement& element) {
  const auto* subpath = std::get_if<ast::Subpath>(&element.value);
  return subpath != nullptr && !subpath->quantifier && subpath->alternatives.size() == 1 ? subpath
                                                                                         : nullptr;
}

void cut(Elements elements, Chain& chain) {
  for (const ast::PathElement& element : elements) {
    const ast::Subpath* subpath = plain_subpath(element);
    const auto* edge = std::get_if<ast::EdgePattern>(&element.value);
    if (const auto* node = std::get_if<ast::NodePattern>(&element.value)) {
      chain.junctions.back().push_back(node);
    } else if (subpath != nullptr && !subpath->variable && !subpath->restrictor && !subpath->cost &&
               !subpath->succession) {
      cut(subpath->alternatives[0], chain);
      if (subpath->where) chain.conditions.push_back(&*subpath->where);
    } else {
      const bool is_fixed =
          edge != nullptr && !edge->quantifier && !edge->cost && !edge->succession;
      chain.links.push_back({is_fixed ? edge : nullptr, {&element, 1}});
      chain.junctions.emplace_back();
    }
  }
}

/// The nodes at one end of a pattern, those inside plain subpaths too, and the conditions of these.
struct End {
  Chain::Junction nodes;
  std::vector<const ast::Expression*> conditions;
};

/// Returns whether the elements are nothing but nodes.
bool find_end(Elements elements, bool is_last, End& end) {
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const ast::PathElement& element = elements[is_last ? elements.size() - 1 - i : i];
    if (const auto* node = std::get_if<ast::NodePattern>(&element.value)) {
      end.nodes.push_back(node);
      continue;
    }
    const ast::Subpath* subpath = plain_subpath(element);
    if (subpath != nullptr && subpath->where) end.conditions.push_back(&*subpath->where);
    if (subpath == nullptr || !find_end(subpath->alternatives[0], is_last, end)) return false;
  }
  return true;
}

/// Whether it may read one of the variables.
bool reads(const ast::Expression& expression, const Names& names) {
  return !names.empty() && ast::any_part(expression, [&](const ast::Expression& part) {
    return part.query ||
           (part.kind == ast::Expression::Kind::kVariable && names.contains(part.text));
  });
}

bool reads(const std::optional<ast::Expression>& expression, const Names& names) {
  return expression && reads(*expression, names);
}

/// A selector acts on each pair of ends apart. So a condition on the ends alone means the same
/// outside the search, where it can say where that starts.
Chain as_one_search(Elements elements) {
  std::array<End, 2> ends;
  Names inner;
  ast::for_each_element(elements, [&](const ast::PathElement& element) {
    if (const auto& name = variable_of(element)) inner.insert(name->text);
  });
  for (const bool is_last : {false, true}) {
    find_end(elements, is_last, ends.at(is_last));
    for (const ast::NodePattern* node : ends.at(is_last).nodes) {
      if (node->variable) inner.erase(node->variable->text);
    }
  }

  Chain chain;
  for (const End& end : ends) {
    chain.junctions.emplace_back();
    for (const ast::NodePattern* node : end.nodes) {
      ast::NodePattern& outside = chain.made_up.emplace_back(*node);
      if (reads(node->properties, inner)) outside.properties.reset();
      if (reads(node->where, inner)) outside.where.reset();
      chain.junctions.back().push_back(&outside);
    }
    for (const ast::Expression* where : end.conditions) {
      for (const ast::Expression* condition : conjuncts_of(*where)) {
        const bool is_new =
            std::ranges::find(chain.conditions, condition) == chain.conditions.end();
        if (is_new && !reads(*condition, inner)) chain.conditions.push_back(condition);
      }
    }
  }
  const auto is_outside = [&](const ast::PathElement& element) {
    const auto* node = std::get_if<ast::NodePattern>(&element.value);
    return node != nullptr && !reads(node->properties, inner) && !reads(node->where, inner);
  };
  while (!elements.empty() && is_outside(elements.front())) elements = elements.subspan(1);
  while (!elements.empty() && is_outside(elements.back()))
    elements = elements.first(elements.size() - 1);
  chain.links.push_back({nullptr, elements});
  return chain;
}

}  // namespace

Chain chain_of(const ast::PathPattern& pattern) {
  using pathmodes::Restrictor;
  Chain chain;
  chain.junctions.emplace_back();
  cut(pattern.elements, chain);
  const Restrictor restrictor = pattern.mode.restrictor;
  const bool can_be_cut = pattern.mode.selector == pathmodes::Selector::kAll &&
                          (restrictor == Restrictor::kWalk || restrictor == Restrictor::kTrail);
  // A lone node is one path in every mode.
  return can_be_cut || chain.links.empty() ? std::move(chain) : as_one_search(pattern.elements);
}

bool has_own_restrictor(const ast::PathPattern& pattern) {
  bool found = pattern.names_restrictor;
  ast::for_each_element(pattern.elements, [&](const ast::PathElement& element) {
    const auto* subpath = std::get_if<ast::Subpath>(&element.value);
    found = found || std::holds_alternative<ast::Arrow>(element.value) ||
            (subpath != nullptr && subpath->restrictor);
  });
  return found;
}

}  // namespace pathfinder::gql::translate
