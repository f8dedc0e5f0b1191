// The `path:` functions, which work on the ids of a path.

#include "rdf_store/vocabulary.hpp"
#include "sparql/functions/builtins/table.hpp"

namespace pathfinder::sparql::functions {
namespace {

/// The first argument; empty if it is no path. Evaluate the others before, as they may read one.
PathIds path_argument(Call& call) {
  const TermId id = call.id(0);
  return id == kNoTerm ? PathIds() : call.context().terms.path(id);
}

Operand length(Call& call) {
  const PathIds path = path_argument(call);
  return path.empty() ? kError : call.integer(static_cast<std::int64_t>(path.size() / 2));
}

Operand start(Call& call) {
  const PathIds path = path_argument(call);
  return path.empty() ? kError : Operand{path.front()};
}

Operand end(Call& call) {
  const PathIds path = path_argument(call);
  return path.empty() ? kError : Operand{path.back()};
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
  const PathIds path = path_argument(call);
  return steps && 2 * *steps < path.size() ? Operand{path[2 * *steps]} : kError;
}

Operand predicate(Call& call) {
  const std::optional<std::size_t> step = index_argument(call);
  const PathIds path = path_argument(call);
  if (!step || *step == 0 || 2 * *step >= path.size()) return kError;
  return {term_at(path, 2 * *step - 1)};
}

Operand contains(Call& call) {
  const TermId wanted = call.context().terms.canonical(call.id(1));
  const PathIds path = path_argument(call);
  if (wanted == kNoTerm || path.empty()) return kError;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (term_at(path, i) == wanted) return boolean(true);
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
      {named("contains"), 2, 2, contains},
  };
}

}  // namespace pathfinder::sparql::functions
