#include "query/diagnosis/graph_requirements.hpp"

#include <algorithm>
#include <utility>

#include "support/overloaded.hpp"

namespace pathfinder::query::diagnosis {
namespace {

using namespace algebra;

constexpr std::size_t kMostOfAKind = 20;

bool is_closed(const Expression& expression) {
  return expression.kind == Expression::Kind::kConstant ||
         (expression.kind == Expression::Kind::kCall &&
          std::ranges::all_of(expression.arguments, is_closed));
}

class GraphCollector {
 public:
  GraphRequirements collect(const Query& query) && {
    visit(query.select.where);
    return std::move(found_);
  }

 private:
  /// `property` has an element and a key for its first arguments.
  void note(const Expression& property, Builtin relation, const Expression& value) {
    if (found_.comparisons.size() == kMostOfAKind || !is_closed(value)) return;
    found_.comparisons.push_back(
        {property.arguments.data(), property.arguments[1].constant.value, relation, &value});
  }

  void visit_condition(const Expression& condition) {
    const std::vector<Expression>& arguments = condition.arguments;
    if (condition.kind == Expression::Kind::kExists) return visit(*condition.pattern);
    switch (const Builtin builtin = builtin_of(condition)) {
      case Builtin::kAnd:
      case Builtin::kOr:
        for (const Expression& part : arguments) visit_condition(part);
        return;
      case Builtin::kHasProperty:
        return note(condition, Builtin::kGraphEqual, arguments[2]);
      case Builtin::kGraphEqual:
      case Builtin::kGraphLess:
      case Builtin::kGraphLessOrEqual:
      case Builtin::kGraphGreater:
      case Builtin::kGraphGreaterOrEqual:
        if (calls(arguments[1], Builtin::kProperty)) note(arguments[1], builtin, arguments[0]);
        [[fallthrough]];
      case Builtin::kGraphIn:
      case Builtin::kGraphStartsWith:
      case Builtin::kGraphEndsWith:
      case Builtin::kGraphContains:
        if (calls(arguments[0], Builtin::kProperty)) note(arguments[0], builtin, arguments[1]);
        return;
      default:
        return;
    }
  }

  void note(GraphRequirements::Link link) {
    if (!link.types.empty() && found_.links.size() < kMostOfAKind)
      found_.links.push_back(std::move(link));
  }

  void visit(const PathPattern& pattern) {
    if (pattern.each) visit(pattern.each->pattern);
    const auto* from = std::get_if<Variable>(&pattern.subject);
    const auto* to = std::get_if<Variable>(&pattern.object);
    const Path* path = &pattern.path;
    for (; path->operands.size() == 1; path = path->operands.data()) {
      if (path->kind == Path::Kind::kInverse) std::swap(from, to);
    }
    if (from != nullptr && to != nullptr && path->kind == Path::Kind::kLink)
      note({*from, *to, path->iris});
  }

  void visit(const Group& group) {
    const support::Overloaded cases{
        [&](const NodeMatch& node) {
          std::vector<std::string>& labels = found_.labels[node.node];
          labels.insert(labels.end(), node.labels.begin(), node.labels.end());
        },
        [&](const EdgeMatch& edge) {
          if (!edge.backwards) note({edge.from, edge.to, edge.types});
        },
        [&](const PathPattern& path) { visit(path); },
        [&](const Group& inner) { visit(inner); },
        [&](const Lateral& lateral) { visit(lateral.group); },
        [&](const Subquery& subquery) { visit(subquery.select->where); },
        [&](const Union& choice) {
          for (const Group& branch : choice.branches) visit(branch);
        },
        [](const auto& /*requires nothing, or is only SPARQL's*/) {}};
    for (const Element& element : group.elements) std::visit(cases, element.value);
    for (const Expression& filter : group.filters) visit_condition(filter);
  }

  GraphRequirements found_;
};

}  // namespace

GraphRequirements find_graph_requirements(const Query& query) {
  return GraphCollector().collect(query);
}

}  // namespace pathfinder::query::diagnosis
