#include "query/optimiser/seeks.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>

#include "query/algebra/scope.hpp"
#include "query/functions/comparison_ranges.hpp"
#include "query/optimiser/conditions.hpp"
#include "query/optimiser/seek_estimate.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::optimiser {
namespace {

using algebra::Builtin;
using algebra::Expression;
using Choice = plan::Seek::Choice;
using Index = plan::Seek::Index;

/// Whether it is the element, as a variable or as the edge that has it for its reifier.
bool is_element(const Expression& expression, Variable element) {
  const Expression& own = calls(expression, Builtin::kEdge) ? expression.arguments[3] : expression;
  return own.kind == Expression::Kind::kVariable && own.variable == element;
}

/// Reads conditions as choices of a seek for one element.
class ChoiceReader {
 public:
  ChoiceReader(Variable element, bool is_edge, QueryTerms& terms, GraphEstimator& graph)
      : element_(element), is_edge_(is_edge), terms_(terms), graph_(graph) {}

  /// False if an element may pass the condition that none of the added choices finds.
  bool add(const Expression& condition, std::vector<Choice>& out) {
    const std::vector<Expression>& operands = condition.arguments;
    const Builtin builtin = builtin_of(condition);
    if (builtin == Builtin::kOr)
      return std::ranges::all_of(operands, [&](const Expression& each) { return add(each, out); });
    if (builtin == Builtin::kAnd) {
      const std::size_t size = out.size();
      return std::ranges::any_of(operands, [&](const Expression& each) {
        out.resize(size);
        return add(each, out);
      });
    }
    std::optional<Choice> choice = choice_for(builtin, operands);
    if (choice) out.push_back(std::move(*choice));
    return choice.has_value();
  }

 private:
  std::optional<Choice> choice_for(Builtin builtin, const std::vector<Expression>& operands) {
    switch (builtin) {
      case Builtin::kHasProperty:
        return compared(property(operands), Builtin::kGraphEqual, operands[2]);
      case Builtin::kHasLabel:
        if (operands[0].kind != Expression::Kind::kVariable || operands[0].variable != element_)
          return {};
        return compared(
            Choice{Index::kLabel, graph_.predicate(rdf_store::vocabulary::kRdfType).id, {}},
            Builtin::kGraphEqual, operands[1]);
      case Builtin::kGraphIn:
        return compared(indexed(operands[0]), builtin, operands[1]);
      case Builtin::kBound:
        if (!calls(operands[0], Builtin::kProperty)) return {};
        return compared(indexed(operands[0]), builtin, operands[0].arguments[1]);
      case Builtin::kGraphStartsWith:
      case Builtin::kGraphEndsWith:
      case Builtin::kGraphContains:
        return compared(indexed(operands[0]), Builtin::kBound, operands[1]);
      default:
        return either_way(builtin == Builtin::kSameTerm ? Builtin::kGraphEqual : builtin, operands);
    }
  }

  std::optional<Choice> either_way(Builtin relation, const std::vector<Expression>& sides) {
    if (converse_of(relation) == Builtin::kOther) return {};
    std::optional<Choice> choice = compared(indexed(sides[0]), relation, sides[1]);
    return choice ? choice : compared(indexed(sides[1]), converse_of(relation), sides[0]);
  }

  /// Takes the arguments of kProperty or kHasProperty.
  std::optional<Choice> property(const std::vector<Expression>& arguments) {
    if (!is_element(arguments[0], element_) || arguments[1].kind != Expression::Kind::kConstant)
      return {};
    return Choice{Index::kProperty, terms_.intern(arguments[1].constant), {}};
  }

  /// With no comparison yet.
  std::optional<Choice> indexed(const Expression& side) {
    if (is_element(side, element_)) return Choice{Index::kItself, {}, {}};
    if (calls(side, Builtin::kProperty)) return property(side.arguments);
    if (side.arguments.size() != 1 || !is_element(side.arguments[0], element_)) return {};
    if (calls(side, Builtin::kElementId)) return Choice{Index::kElementId, {}, {}};
    if (side.function == algebra::graph_function("id")) return Choice{Index::kId, {}, {}};
    return {};
  }

  [[nodiscard]] std::optional<Choice> compared(std::optional<Choice> choice, Builtin relation,
                                               const Expression& value) const {
    const bool names_values = relation == Builtin::kGraphEqual || relation == Builtin::kGraphIn;
    if (!choice || (choice->index != Index::kProperty && !names_values) ||
        mentioned(value).contains(element_))
      return {};
    // That of an edge with no reifier is a hash of 19 digits.
    const bool may_be_hash =
        value.kind != Expression::Kind::kConstant || value.constant.value.size() > 15;
    if (choice->index == Index::kId && is_edge_ && may_be_hash) return {};
    choice->comparisons.push_back({relation, {&value, {}}});
    return choice;
  }

  Variable element_;
  bool is_edge_;
  QueryTerms& terms_;
  GraphEstimator& graph_;
};

bool is_one_range(const SeekOption& option) {
  const std::vector<Choice>& choices = option.step.choices;
  const Builtin relation = choices[0].comparisons[0].relation;
  return choices.size() == 1 && relation != Builtin::kGraphEqual &&
         functions::comparison_of(relation);
}

/// `a < n.x` and `n.x < b` make one seek.
void add_option(SeekOption option, std::vector<SeekOption>& options) {
  const auto same = std::ranges::find_if(options, [&](const SeekOption& other) {
    return other.step.element == option.step.element && is_one_range(other) &&
           is_one_range(option) && other.step.choices[0].key == option.step.choices[0].key &&
           (option.needs - other.needs).empty() && (other.needs - option.needs).empty();
  });
  if (same == options.end()) return options.push_back(std::move(option));
  same->step.choices[0].comparisons.push_back(option.step.choices[0].comparisons[0]);
  same->step.written.push_back(option.step.written[0]);
}

}  // namespace

std::vector<SeekOption> seek_options(std::span<const Expression* const> conditions,
                                     const VariableSet& nodes, const VariableSet& reifiers,
                                     const Planning& planning, Estimator& estimator) {
  // More would only make the order of the joins slow to choose.
  constexpr std::size_t kMostForAnElement = 8;
  std::vector<SeekOption> options;
  std::map<Variable, std::size_t> counts;
  const VariableSet elements = nodes | reifiers;
  for (const Expression* condition : conditions) {
    planning.cancellation.check();
    for (const Variable element : mentioned(*condition) & elements) {
      SeekOption option{{element, rdf_store::GraphSet::default_graph(), {}, {condition}}};
      option.is_of_node = nodes.contains(element);
      ChoiceReader reader(element, !option.is_of_node, planning.terms, estimator.graph());
      if (!reader.add(*condition, option.step.choices) || ++counts[element] > kMostForAnElement)
        continue;
      for (const Choice& choice : option.step.choices)
        option.needs |= mentioned(*choice.comparisons[0].value.expression);
      add_option(std::move(option), options);
    }
  }
  for (SeekOption& option : options) add_estimate(option, planning, estimator.graph());
  return options;
}

}  // namespace pathfinder::query::optimiser
