#include "query/exec/paths/cost_signature.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <string_view>
#include <utility>
#include <variant>

#include "query/algebra/builtin.hpp"
#include "query/property_graph/property_graph.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/overloaded.hpp"

namespace pathfinder::query::exec {
namespace {

using namespace algebra;

/// The functions of property graphs that are known to read nothing but their arguments.
constexpr auto kPlainGraphFunctions = std::to_array<std::string_view>(
    {"=",     "<",     "<=",      ">",         ">=",         "in",       "+",
     "-",     "*",     "/",       "%",         "^",          "xor",      "abs",
     "ceil",  "floor", "round",   "sqrt",      "sign",       "exp",      "log",
     "log10", "list",  "toFloat", "toInteger", "startsWith", "endsWith", "contains"});

/// Writes the parts of a pattern so that no two patterns give the same text.
class Signer {
 public:
  explicit Signer(ThreadContext& context) : context_(context) {}

  std::optional<CostSignature> sign(const plan::PathSearch& search,
                                    std::span<const TermId> imported) && {
    const StepCondition& each = *search.each;
    const PropertyGraph* const graph = context_.environment.property_graph();
    if (graph != nullptr && (graph->sees_edits() || graph->graphs() != search.graph.graphs))
      return {};
    write(context_.shared.query.base_iri, graph != nullptr, search.between_nodes, *search.path,
          search.graph.name, each.from, each.predicate, each.to, each.edge, each.mark);
    if (each.edge) read(rdf_store::vocabulary::kRdfReifies);
    write(imported.size());
    for (std::size_t i = 0; i < imported.size(); ++i) write(each.imports[i].inner, imported[i]);
    write(each.pattern, each.cost->expression, each.guards, each.undirected);
    constexpr std::size_t kLongestText = 64 * 1024;
    if (!is_known_ || signature_.text.size() > kLongestText) return {};
    return std::move(signature_);
  }

 private:
  template <typename... Parts>
  void write(const Parts&... parts) {
    (add(parts), ...);
  }

  void add(std::integral auto number) { signature_.text.append(std::to_string(number)) += ' '; }
  void add(const std::string& text) {
    add(text.size());
    signature_.text += text;
  }
  template <typename Part>
  void add(const std::optional<Part>& part) {
    add(part.has_value());
    if (part) add(*part);
  }
  template <typename Part>
  void add(const std::vector<Part>& parts) {
    add(parts.size());
    for (const Part& part : parts) add(part);
  }

  void add(Variable variable) {
    add(numbers_.try_emplace(variable, numbers_.size()).first->second);
  }
  void add(const rdf_store::Term& term) { add(rdf_store::to_text(term)); }
  void add(const Node& node) {
    add(node.index());
    std::visit([this](const auto& part) { add(part); }, node);
  }

  // The id of a term that the store lacks means nothing to another query.
  void add(TermId value) {
    add(QueryTerms::is_stored(value));
    if (QueryTerms::is_stored(value)) return add(bits_of(value));
    const bool is_plain = !QueryTerms::is_collection(value) && !QueryTerms::is_triple(value);
    const std::string text(is_plain ? context_.terms.text(value) : "");
    is_known_ = is_known_ && (text.starts_with('"') || text.starts_with('<')) &&
                text.find("_:") == std::string::npos;
    add(text);
  }

  void add(const Path& path) {
    write(static_cast<int>(path.kind), path.iris, path.operands, path.min, path.max, path.mark);
    if (path.kind == Path::Kind::kLink) read(path.iris[0]);
    signature_.reads_everything |= path.kind == Path::Kind::kNegated;
  }

  void add(const Guard& guard) { write(guard.marks, guard.pattern); }
  void add(const Group& group) { write(group.elements, group.filters); }

  // Without a triple to match, it could tell whether an empty graph exists, which no quad shows.
  void add(const Graph& graph) {
    is_known_ = is_known_ && std::ranges::any_of(graph.group.elements, [](const Element& element) {
                  return std::holds_alternative<Triple>(element.value);
                });
    const std::optional<Dataset>& given = context_.shared.options.dataset;
    const std::optional<Dataset>& dataset = given ? given : context_.shared.query.dataset;
    write(graph.name, graph.group, !dataset || dataset->all_named);
    if (dataset && !dataset->all_named) add(dataset->named_graphs);
  }

  void add(const Element& element) {
    add(element.value.index());
    std::visit(
        support::Overloaded{
            [this](const Triple& triple) {
              write(triple.subject, triple.predicate, triple.object);
              const auto* const predicate = std::get_if<rdf_store::Term>(&triple.predicate);
              predicate != nullptr ? read(predicate->value) : read_everything();
            },
            [this](const TripleTerm& term) {
              write(term.term, term.parts.subject, term.parts.predicate, term.parts.object);
            },
            [this](const PropertyPath& path) {
              write(path.subject, path.path, path.object);
              read_everything();  // the path of no steps needs a node of the graph
            },
            [this](const Group& group) { add(group); }, [this](const Graph& graph) { add(graph); },
            [this](const Optional& optional) { add(optional.group); },
            [this](const Minus& minus) { add(minus.group); },
            [this](const Union& choice) { add(choice.branches); },
            [this](const Bind& bind) { write(bind.expression, bind.variable); },
            [this](const Values& values) {
              write(values.variables, values.row_count, values.cells);
              is_known_ = is_known_ && !values.saved;
            },
            [this](const auto&) { is_known_ = false; }},
        element.value);
  }

  void add(const Expression& expression) {
    write(static_cast<int>(expression.kind), expression.function, expression.arguments);
    switch (expression.kind) {
      case Expression::Kind::kConstant:
        return add(expression.constant);
      case Expression::Kind::kVariable:
      case Expression::Kind::kLambda:
        return add(expression.variable);
      case Expression::Kind::kSubquery:
        return write(expression.variable, *expression.pattern);
      case Expression::Kind::kExists:
        return add(*expression.pattern);
      case Expression::Kind::kCall:
        return note_call(expression);
    }
  }

  void note_call(const Expression& call) {
    if (call.function == "NOW" || functions::is_volatile(call.function)) is_known_ = false;
    if (calls(call, Builtin::kPathDegree)) read_everything();
    const std::string prefix = graph_function("");
    if (!call.function.starts_with(prefix)) return;

    const std::string_view name = std::string_view(call.function).substr(prefix.size());
    const auto is_constant = [&](std::size_t index) {
      return index < call.arguments.size() &&
             call.arguments[index].kind == Expression::Kind::kConstant;
    };
    const auto has = [&](std::string_view word) { return name.find(word) != name.npos; };
    if ((calls(call, Builtin::kProperty) || calls(call, Builtin::kHasProperty)) && is_constant(1)) {
      read(call.arguments[1].constant.value);
    } else if (has("date") || has("time")) {  // given anything but a text, it may read the clock
      is_known_ =
          is_known_ && !has("now") && is_constant(0) && call.arguments[0].constant.datatype.empty();
    } else if (std::ranges::count(kPlainGraphFunctions, name) == 0) {
      read_everything();
    }
  }

  void read(std::string_view iri) { signature_.predicates.push_back(rdf_store::iri_text(iri)); }
  void read_everything() { signature_.reads_everything = true; }

  ThreadContext& context_;
  CostSignature signature_;
  std::map<Variable, std::size_t> numbers_;  ///< in the order of their first mention
  bool is_known_ = true;
};

}  // namespace

std::optional<CostSignature> signature_of(const plan::PathSearch& search,
                                          std::span<const TermId> imported,
                                          ThreadContext& context) {
  return Signer(context).sign(search, imported);
}

}  // namespace pathfinder::query::exec
