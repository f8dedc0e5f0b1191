// The functions by which the variables of a path pattern are read from its match. No query can name
// them, so their arguments have the right types, or are null.

#include "query/functions/graph/matches.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory_resource>
#include <span>
#include <string>
#include <vector>

#include "pathmodes/mode.hpp"
#include "query/algebra/builtin.hpp"
#include "query/functions/builtins/table.hpp"
#include "query/values/path_edge.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;
using pathmodes::Restrictor;
using Ids = std::pmr::vector<TermId>;

std::size_t size_in(TermId id) { return static_cast<std::size_t>(rdf_store::integer_value(id)); }

/// The first argument, or no path. Evaluate the others before, as they may read one.
PathView matched_path(Call& call) {
  const TermId id = call.id(0);
  return id == kNoTerm ? PathView() : call.context().terms.path(id);
}

template <bool kAsPositions>
Operand marked(Call& call) {
  QueryTerms& terms = call.context().terms;
  const TermId list = call.id(1);
  const std::string parts(call.value(2).lexical());
  const TermId first = call.id(3);
  const TermId last = call.id(4);
  const PathView path = matched_path(call);
  if (!path || first == kNoTerm || last == kNoTerm) return kError;

  const bool has_marks = QueryTerms::is_list(list);
  const std::span<const TermId> marks = has_marks ? terms.items(list) : std::span<const TermId>();
  const std::size_t end = std::min(has_marks ? marks.size() : path.length(), size_in(last));
  Ids items(&call.context().budget);
  for (std::size_t i = size_in(first); i < end; ++i) {
    const auto part = static_cast<StepPart>(parts.at(has_marks ? size_in(marks[i]) : 0));
    if (part == StepPart::kNone) continue;
    const std::size_t position = part == StepPart::kTo ? i + 1 : i;
    if (kAsPositions) {
      items.push_back(rdf_store::integer_id(static_cast<std::int64_t>(position)));
    } else {
      items.push_back(part == StepPart::kEdge ? edge_of(path.step(i), terms) : path.node(position));
    }
  }
  return {call.scratch().add_list(items)};
}

/// From one position to another, which may come before it.
TermId part_of(PathView path, std::size_t from, std::size_t to, Call& call) {
  const bool reverses = to < from;
  const std::size_t length = reverses ? from - to : to - from;
  PathBuffer part(call.context().budget);
  part.start(path.node(from), length);
  for (std::size_t i = 0; i < length; ++i) {
    const PathStep step = path.step(reverses ? from - 1 - i : from + i);
    part.set_step(i, step.predicate, step.backwards != reverses, reverses ? step.from : step.to);
    if (step.reifier != kNoTerm) part.set_reifier(i, step.reifier);
  }
  return call.scratch().add_path(part.view());
}

/// Of a path, and the lists of the positions at which its parts start and end.
Operand subpaths(Call& call) {
  const TermId starts = call.id(1);
  const TermId ends = call.id(2);
  const PathView path = matched_path(call);
  if (!path || starts == kNoTerm || ends == kNoTerm) return kError;
  const std::span<const TermId> firsts = call.context().terms.items(starts);
  const std::span<const TermId> lasts = call.context().terms.items(ends);
  Ids parts(&call.context().budget);
  for (std::size_t i = 0; i < std::min(firsts.size(), lasts.size()); ++i)
    parts.push_back(part_of(path, size_in(firsts[i]), size_in(lasts[i]), call));
  return {call.scratch().add_list(parts)};
}

Operand reverse_path(Call& call) {
  const PathView path = matched_path(call);
  return path ? Operand{part_of(path, path.length(), 0, call)} : kError;
}

/// Of a path and the number of a Restrictor.
Operand obeys(Call& call) {
  const auto restrictor = static_cast<Restrictor>(size_in(call.id(1)));
  const PathView path = matched_path(call);
  if (!path) return kError;
  if (restrictor == Restrictor::kWalk) return boolean(true);
  std::pmr::vector<std::array<TermId, 4>> used(&call.context().budget);
  for (std::size_t i = 0; i < path.length(); ++i) {
    const auto [from, type, to, backwards, reifier] = path.step(i);
    used.push_back(restrictor != Restrictor::kTrail
                       ? std::array<TermId, 4>{to}
                       : std::array{backwards ? to : from, type, backwards ? from : to, reifier});
  }
  const bool may_close = restrictor == Restrictor::kSimple && path.start() == path.end();
  if (restrictor != Restrictor::kTrail && !may_close) used.push_back({path.start()});
  std::ranges::sort(used);
  return boolean(std::ranges::adjacent_find(used) == used.end());
}

}  // namespace

std::vector<Function> graph_match_functions() {
  return {
      {graph_function("marked"), 5, 5, marked<false>},
      {graph_function("markedPositions"), 5, 5, marked<true>},
      {graph_function("subpaths"), 3, 3, subpaths},
      {graph_function("reversePath"), 1, 1, reverse_path},
      {graph_function("obeys"), 2, 2, obeys},
  };
}

}  // namespace pathfinder::query::functions
