// The `path:` functions, which work on the ids of a path.

#include "query/functions/builtins/table.hpp"
#include "query/values/path_edge.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query::functions {
namespace {

/// The first argument, or no path. Evaluate the others before, as they may read one.
PathView path_argument(Call& call) {
  const TermId id = call.id(0);
  return id == kNoTerm ? PathView() : call.context().terms.path(id);
}

Operand length(Call& call) {
  const PathView path = path_argument(call);
  return path ? call.integer(static_cast<std::int64_t>(path.length())) : kError;
}

Operand start(Call& call) {
  const PathView path = path_argument(call);
  return path ? Operand{path.start()} : kError;
}

Operand end(Call& call) {
  const PathView path = path_argument(call);
  return path ? Operand{path.end()} : kError;
}

/// The second argument, if it is an integer of 0 or more.
std::optional<std::size_t> index_argument(Call& call) {
  const auto* number = call.value(1).as<xsd::Number>();
  if (number == nullptr || number->type() != xsd::Number::Type::kInteger) return {};
  const std::optional<std::int64_t> index = number->exact().to_int64();
  if (!index || *index < 0) return {};
  return static_cast<std::size_t>(*index);
}

Operand node(Call& call) {
  const std::optional<std::size_t> steps = index_argument(call);
  const PathView path = path_argument(call);
  return path && steps && *steps <= path.length() ? Operand{path.node(*steps)} : kError;
}

/// The step of the first argument that the second one counts to, from 1.
std::optional<PathStep> step_argument(Call& call) {
  const std::optional<std::size_t> number = index_argument(call);
  const PathView path = path_argument(call);
  if (!number || *number == 0 || *number > path.length()) return {};
  return path.step(*number - 1);
}

Operand predicate(Call& call) {
  const std::optional<PathStep> step = step_argument(call);
  return step ? Operand{step->predicate} : kError;
}

Operand edge(Call& call) {
  const std::optional<PathStep> step = step_argument(call);
  return step ? Operand{edge_of(*step, call.context().terms)} : kError;
}

Operand contains(Call& call) {
  const TermId wanted = call.context().terms.canonical(call.id(1));
  const PathView path = path_argument(call);
  if (wanted == kNoTerm || !path) return kError;
  for (std::size_t i = 0; i < path.term_count(); ++i) {
    if (path.term(i) == wanted || path.reifier_of(i) == wanted) return boolean(true);
  }
  return boolean(false);
}

std::string named(std::string_view name) {
  return std::string(rdf_store::vocabulary::kPathNamespace).append(name);
}

}  // namespace

std::vector<Function> path_functions() {
  return {
      {named("length"), 1, 1, length},
      {named("start"), 1, 1, start},
      {named("end"), 1, 1, end},
      {named("node"), 2, 2, node},
      {named("predicate"), 2, 2, predicate},
      {named("edge"), 2, 2, edge},
      {named("contains"), 2, 2, contains},
      {named("degree"), 1, 1, {}},  // it reads the graph, so evaluator.cpp gives it a body
  };
}

}  // namespace pathfinder::query::functions
