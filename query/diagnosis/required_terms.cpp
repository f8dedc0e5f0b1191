#include "query/diagnosis/required_terms.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "query/algebra/builtin.hpp"
#include "query/algebra/scope.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::diagnosis {
namespace {

using namespace algebra;
using rdf_store::Term;

constexpr std::size_t kMostTerms = 200;
/// Of one variable in one VALUES or IN. A long list is seldom typed.
constexpr std::size_t kMostValues = 20;

class Collector {
 public:
  Requirements collect(const Query& query) && {
    for (const std::string& iri : query.described_iris) require(Term::iri(iri), Role::kNode);
    visit(query.select);
    for (const auto& [variable, term] : values_) {
      const auto role = roles_.find(variable);
      if (role != roles_.end()) require(term, role->second);
    }
    return std::move(found_);
  }

 private:
  void require(const Term& term, Role role) {
    if (term.kind == Term::Kind::kTriple && found_.terms.size() < kMostTerms) {
      for (const std::string_view part : rdf_store::split_triple_text(term.value)) {
        require(rdf_store::from_text(part), Role::kPart);
      }
    }
    RequiredTerm required{term, role};
    if (found_.terms.size() < kMostTerms && std::ranges::count(found_.terms, required) == 0) {
      found_.terms.push_back(std::move(required));
    }
  }

  void visit(const Node& node, Role role) {
    if (role != Role::kGraph && role != Role::kPart && !in_named_graph_)
      found_.reads_default_graph = true;
    std::visit(support::Overloaded{[&](const Term& term) { require(term, role); },
                                   [&](Variable variable) { roles_.emplace(variable, role); }},
               node);
  }

  void visit(const Path& path) {
    if (path.kind == Path::Kind::kLink) require(Term::iri(path.iris[0]), Role::kPredicate);
    for (const Path& operand : path.operands) visit(operand);
  }

  template <typename Pattern>
  void visit_path(const Pattern& pattern) {
    visit(pattern.subject, Role::kNode);
    visit(pattern.path);
    visit(pattern.object, Role::kNode);
  }

  void visit(const Values& values) {
    const std::size_t width = values.variables.size();
    for (std::size_t i = 0; i < std::min(values.cells.size(), kMostValues * width); ++i) {
      if (values.cells[i].empty()) continue;
      values_.emplace_back(values.variables[i % width], rdf_store::from_text(values.cells[i]));
    }
  }

  void visit(const Select& select) {
    visit(select.where);
    if (select.values) visit(*select.values);
  }

  /// A typed literal may equal another one, as 1 does 1.0, so its absence says nothing. Nor does
  /// that of a triple term, which may hold one.
  void note_equality(const Expression& variable, const Expression& constant) {
    if (variable.kind == Expression::Kind::kVariable &&
        constant.kind == Expression::Kind::kConstant && constant.constant.datatype.empty() &&
        constant.constant.kind != Term::Kind::kTriple) {
      values_.emplace_back(variable.variable, constant.constant);
    }
  }

  /// Adds to `read` the variables that the condition needs values of.
  void visit_condition(const Expression& condition, VariableSet& read) {
    const std::vector<Expression>& arguments = condition.arguments;
    if (calls(condition, Builtin::kAnd) || calls(condition, Builtin::kOr)) {
      for (const Expression& part : arguments) visit_condition(part, read);
      return;
    }
    if (calls(condition, Builtin::kNot)) return;
    read |= mentioned(condition);
    if (condition.pattern) visit(*condition.pattern);
    if (!calls(condition, Builtin::kEqual) && !calls(condition, Builtin::kSameTerm) &&
        !calls(condition, Builtin::kIn))
      return;
    for (std::size_t i = 1; i < std::min(arguments.size(), kMostValues); ++i) {
      note_equality(arguments[0], arguments[i]);
      note_equality(arguments[i], arguments[0]);
    }
  }

  void visit(const Group& group) {
    VariableSet read;
    for (const Expression& filter : group.filters) visit_condition(filter, read);
    if (!read.empty()) read = read - always_bound(group);
    const support::Overloaded cases{[&](const Triple& triple) {
                                      visit(triple.subject, Role::kNode);
                                      visit(triple.predicate, Role::kPredicate);
                                      visit(triple.object, Role::kNode);
                                    },
                                    [&](const TripleTerm& triple) {
                                      visit(triple.parts.subject, Role::kPart);
                                      visit(triple.parts.predicate, Role::kPart);
                                      visit(triple.parts.object, Role::kPart);
                                    },
                                    [&](const PropertyPath& path) { visit_path(path); },
                                    [&](const PathPattern& path) {
                                      visit_path(path);
                                      if (!path.each) return;
                                      roles_.insert({{path.each->from, Role::kNode},
                                                     {path.each->predicate, Role::kPredicate},
                                                     {path.each->to, Role::kNode}});
                                      visit(path.each->pattern);
                                    },
                                    [&](const Group& inner) { visit(inner); },
                                    [&](const Optional& optional) {
                                      if (read.meets(in_scope(optional.group)))
                                        visit(optional.group);
                                    },
                                    [&](const Union& choice) {
                                      for (const Group& branch : choice.branches) visit(branch);
                                    },
                                    [&](const Graph& graph) {
                                      visit(graph.name, Role::kGraph);
                                      const bool outer = std::exchange(in_named_graph_, true);
                                      visit(graph.group);
                                      in_named_graph_ = outer;
                                    },
                                    [&](const Bind& bind) {
                                      if (bind.expression.kind != Expression::Kind::kConstant)
                                        return;
                                      values_.emplace_back(bind.variable, bind.expression.constant);
                                    },
                                    [&](const Values& values) { visit(values); },
                                    [&](const Subquery& sub) { visit(*sub.select); },
                                    [](const Minus&) {},
                                    [](const Service&) {},
                                    [](const Unfold&) {},
                                    [](const Unwind&) {},
                                    [](const NodeMatch&) {},
                                    [](const EdgeMatch&) {},
                                    [](const Lateral&) {}};
    for (const Element& element : group.elements) std::visit(cases, element.value);
  }

  Requirements found_;
  std::map<Variable, Role> roles_;  ///< of the variables that patterns match
  std::vector<std::pair<Variable, Term>> values_;
  bool in_named_graph_ = false;
};

}  // namespace

Requirements find_requirements(const Query& query) { return Collector().collect(query); }

}  // namespace pathfinder::query::diagnosis
