#include "query/algebra/labels.hpp"

#include <fmt/core.h>

#include <array>
#include <cctype>

#include "query/algebra/builtin.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/source_text.hpp"
#include "support/spelling.hpp"

namespace pathfinder::query::algebra {
namespace {

namespace vocabulary = rdf_store::vocabulary;

std::string repeat_suffix(const Path& path) {
  if (path.max)
    return path.min == 0 && path.max == 1U ? "?" : fmt::format("{{{},{}}}", path.min, *path.max);
  return path.min == 0 ? "*" : path.min == 1 ? "+" : fmt::format("{{{},}}", path.min);
}

Prefixes with_path_prefix(Prefixes prefixes) {
  prefixes.declared.emplace(prefixes.declared.begin(), "path", vocabulary::kPathNamespace);
  return prefixes;
}

/// Writes PREV(?v) where its hidden variable stands.
void restore_previous(Expression& expression, const Succession& succession) {
  for (Expression& argument : expression.arguments) restore_previous(argument, succession);
  if (expression.kind != Expression::Kind::kVariable) return;
  for (const Succession::Previous& previous : succession.previous) {
    if (previous.stand_in != expression.variable) continue;
    const Expression variable{.kind = Expression::Kind::kVariable, .variable = previous.variable};
    expression = {.kind = Expression::Kind::kCall, .function = "PREV", .arguments = {variable}};
    return;
  }
}

/// The operator that a function of property graphs is written as; or empty.
std::string_view graph_operator(std::string_view name) {
  if (name == "in") return "IN";
  if (name == "xor") return "XOR";
  if (name == "startsWith") return "STARTS WITH";
  if (name == "endsWith") return "ENDS WITH";
  if (name == "contains") return "CONTAINS";
  return std::isalpha(static_cast<unsigned char>(name.front())) != 0 ? "" : name;
}

}  // namespace

Labels::Labels(const VariableNames& variables, const Prefixes& prefixes)
    : variables_(variables), short_form_(with_path_prefix(prefixes)) {}

std::string Labels::of(Variable variable) const {
  const std::string& name = variables_[index_of(variable)];
  return name.starts_with('.') ? "?_" + name.substr(1) : "?" + name;
}

std::string Labels::of_iri(const std::string& iri) const {
  return iri == vocabulary::kRdfType ? "a" : short_form_.of('<' + iri + '>');
}

std::string Labels::of(const rdf_store::Term& term) const {
  if (term.kind == rdf_store::Term::Kind::kIri) return of_iri(term.value);
  constexpr std::size_t kLongest = 200;
  return term.value.size() > kLongest ? "\"...\"" : short_form_.of(rdf_store::to_text(term));
}

std::string Labels::of(const Node& node) const {
  return std::visit([this](const auto& part) { return of(part); }, node);
}

std::string Labels::of_operand(const Path& path) const {
  const bool bracketed = path.kind == Path::Kind::kInverse || path.kind == Path::Kind::kRepeat;
  return bracketed ? "(" + of(path) + ")" : of(path);
}

std::string Labels::of(const Path& path) const {
  const std::string mark = path.mark != 0 ? fmt::format("#{}", path.mark) : "";
  switch (path.kind) {
    case Path::Kind::kLink:
      return of_iri(path.iris[0]) + mark;
    case Path::Kind::kNegated: {
      std::vector<rdf_store::Term> iris;
      iris.reserve(path.iris.size());
      for (const std::string& iri : path.iris) iris.push_back(rdf_store::Term::iri(iri));
      return "!(" + of_each(iris, "|") + ")" + mark;
    }
    case Path::Kind::kInverse:
      return "^" + of_operand(path.operands[0]);
    case Path::Kind::kSequence:
      return "(" + of_each(path.operands, "/") + ")";
    case Path::Kind::kAlternative:
      return "(" + of_each(path.operands, "|") + ")";
    case Path::Kind::kRepeat:
      break;
  }
  return of_operand(path.operands[0]) + repeat_suffix(path);
}

std::string Labels::of(const PropertyPath& path) const {
  return of(path.subject) + " " + of(path.path) + " " + of(path.object);
}

std::string Labels::of(const StepCondition& each) const {
  std::string text = "EACH (" + of_each(std::array{each.from, each.predicate, each.to}, ", ");
  text += each.edge ? " ~ " + of(*each.edge) + ")" : ")";
  if (!each.imports.empty()) {
    const auto outer = [this](const StepCondition::Import& import) { return of(import.outer); };
    text += " WITH (" + short_list(each.imports, ", ", outer) + ")";
  }
  if (each.succession) {
    Expression written = each.succession->expression;
    restore_previous(written, *each.succession);
    const std::string condition = of(written);
    text += condition.starts_with('(') ? " WHILE " + condition : " WHILE (" + condition + ")";
  }
  if (each.cost) text += " COST (" + of(each.cost->expression, each.cost->variable) + ")";
  if (each.whole) text += " and a test of the whole path";
  return text;
}

std::string Labels::of(const PathPattern& pattern) const {
  std::string inside = of(pattern.path);
  if (pattern.variable) inside += " AS " + of(*pattern.variable);
  if (pattern.each) inside += " " + of(*pattern.each);
  return fmt::format("{} {} ({}) {}", of(pattern.subject), to_string(pattern.mode), inside,
                     of(pattern.object));
}

std::string Labels::of_operator(std::string_view symbol,
                                const std::vector<Expression>& operands) const {
  if (operands.size() == 1) return std::string(symbol) + of(operands[0]);
  return "(" + of_each(operands, fmt::format(" {} ", symbol)) + ")";
}

std::string Labels::of_graph_call(std::string_view name,
                                  const std::vector<Expression>& arguments) const {
  if (const std::string_view symbol = graph_operator(name); !symbol.empty())
    return of_operator(symbol, arguments);
  const auto key = [&] {
    if (arguments[1].kind != Expression::Kind::kConstant) return of(arguments[1]);
    const rdf_store::Term& term = arguments[1].constant;
    return support::excerpt(name == "member" ? term.value : support::local_name(term.value));
  };
  if (name == "list") return "[" + of_each(arguments, ", ") + "]";
  if (name == "property" || name == "member") return of(arguments[0]) + "." + key();
  if (name == "hasLabel") return of(arguments[0]) + ":" + key();
  if (name == "hasProperty")
    return fmt::format("({} {{{}: {}}})", of(arguments[0]), key(), of(arguments[2]));
  if (name == "index" || name == "listIndex")
    return of(arguments[0]) + "[" + of(arguments[1]) + "]";
  return fmt::format("{}({})", name, of_each(arguments, ", "));
}

std::string Labels::of(const Expression& expression) const {
  if (expression.kind == Expression::Kind::kVariable) return of(expression.variable);
  if (expression.kind == Expression::Kind::kConstant) return of(expression.constant);
  if (expression.kind == Expression::Kind::kExists) return "EXISTS";
  if (expression.kind == Expression::Kind::kSubquery) return "SUBQUERY";
  if (expression.kind == Expression::Kind::kLambda)
    return of(expression.variable) + " -> " + of(expression.arguments[0]);

  const std::string& function = expression.function;
  if (const std::string prefix = graph_function(""); function.starts_with(prefix))
    return of_graph_call(std::string_view(function).substr(prefix.size()), expression.arguments);
  const bool is_iri = function.find(':') != std::string::npos;
  if (is_iri || function.empty() || std::isalpha(static_cast<unsigned char>(function[0])) != 0) {
    return (is_iri ? of_iri(function) : function) + "(" + of_each(expression.arguments, ", ") + ")";
  }
  return of_operator(function, expression.arguments);
}

std::string Labels::of(const Expression& expression, Variable name) const {
  const std::string value = of(expression);
  return value == of(name) ? value : value + " AS " + of(name);
}

}  // namespace pathfinder::query::algebra
