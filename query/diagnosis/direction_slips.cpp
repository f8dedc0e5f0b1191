// Edge patterns that point against the edges between nodes of their labels.

#include <fmt/format.h>

#include <algorithm>

#include "query/diagnosis/graph_slips.hpp"
#include "query/functions/function_state.hpp"
#include "query/property_graph/property_graph.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"

namespace pathfinder::query::diagnosis {
namespace {

using rdf_store::Permutation;
using rdf_store::Tuple;
using Labels = std::vector<TermId>;

constexpr std::size_t kSampledEdges = 256;
constexpr std::size_t kSampledNodes = 128;
constexpr std::size_t kEdgesOfANode = 4;
constexpr std::size_t kMostTypes = 4;

/// Looks for an edge between nodes of given labels, in a sample of the edges of its type and of the
/// nodes of each label.
class EdgeSampler {
 public:
  explicit EdgeSampler(functions::FunctionState& context) : context_(context) {}

  bool finds(const Labels& from, TermId type, const Labels& to) {
    const auto fits = [&](TermId start, TermId end) {
      return has_all(start, from) && has_all(end, to) &&
             context_.graph->node_test().is_edge(start, type, end);
    };
    for (const Tuple& edge : first(by_predicate_, {type}, kSampledEdges)) {
      if (fits(edge[2], edge[1])) return true;
    }
    for (const Tuple& member : members(from)) {
      for (const Tuple& edge : first(by_subject_, {member[2], type}, kEdgesOfANode)) {
        if (fits(edge[0], edge[2])) return true;
      }
    }
    for (const Tuple& member : members(to)) {
      for (const Tuple& edge : first(by_predicate_, {type, member[2]}, kEdgesOfANode)) {
        if (fits(edge[2], edge[1])) return true;
      }
    }
    return false;
  }

 private:
  [[nodiscard]] rdf_store::QuadCursor cursor(Permutation permutation) const {
    return {context_.terms.snapshot(), permutation, context_.graph->graphs(),
            rdf_store::Graphs::kMerged, &context_.cancellation};
  }

  std::vector<Tuple> first(rdf_store::QuadCursor& cursor, std::initializer_list<TermId> prefix,
                           std::size_t most) {
    context_.cancellation.check();
    std::vector<Tuple> found;
    cursor.seek(prefix);
    for (auto tuples = cursor.next(); !tuples.empty() && found.size() < most;
         tuples = cursor.next())
      found.insert(found.end(), tuples.begin(), tuples.end());
    found.resize(std::min(found.size(), most));
    return found;
  }

  std::vector<Tuple> members(const Labels& labels) {
    if (labels.empty()) return {};
    return first(by_predicate_, {context_.graph->node_test().type(), labels[0]}, kSampledNodes);
  }

  bool has_all(TermId node, const Labels& labels) {
    return std::ranges::all_of(labels, [&](TermId label) {
      by_subject_.seek({node, context_.graph->node_test().type(), label});
      return !by_subject_.next().empty();
    });
  }

  functions::FunctionState& context_;
  rdf_store::QuadCursor by_subject_ = cursor(Permutation::kSpo);
  rdf_store::QuadCursor by_predicate_ = cursor(Permutation::kPos);
};

std::vector<TermId> ids_of(const std::vector<std::string>& iris, QueryTerms& terms) {
  std::vector<TermId> ids;
  ids.reserve(iris.size());
  for (const std::string& iri : iris) ids.push_back(terms.intern(rdf_store::Term::iri(iri)));
  return ids;
}

std::string node_pattern(const Labels& labels, PropertyGraph& graph) {
  if (labels.empty()) return "()";
  return fmt::format("(:{})",
                     support::excerpt(graph.name_of(labels[0], NameResolver::Role::kLabel)));
}

}  // namespace

void check_directions(const GraphRequirements& required, const Examples& examples,
                      const algebra::TermPlaces& places, functions::FunctionState& context) {
  PropertyGraph& graph = *context.graph;
  // That one node has no such edge is no slip, so it stands for all nodes of its label.
  const auto labels_of = [&](Variable node) {
    const auto listed = required.labels.find(node);
    if (listed != required.labels.end() && !listed->second.empty())
      return ids_of(listed->second, context.terms);
    const auto example = examples.find(node);
    Labels labels = example != examples.end() ? graph.labels(example->second) : Labels();
    labels.resize(std::min<std::size_t>(labels.size(), 1));
    return labels;
  };
  EdgeSampler sampler(context);
  for (const GraphRequirements::Link& link : required.links) {
    const Labels from = labels_of(link.from);
    const Labels to = labels_of(link.to);
    if (from == to || link.types.size() > kMostTypes) continue;
    const std::vector<TermId> types = ids_of(link.types, context.terms);
    const auto leads = [&](const Labels& start, const Labels& end) {
      return std::ranges::find_if(types,
                                  [&](TermId type) { return sampler.finds(start, type, end); });
    };
    if (leads(from, to) != types.end()) continue;
    const auto type = leads(to, from);
    if (type == types.end()) continue;
    context.warnings.add(
        places.of(rdf_store::Term::iri(link.types[type - types.begin()])),
        fmt::format("these edges lead the other way: {}-[:{}]->{}", node_pattern(to, graph),
                    support::excerpt(graph.name_of(*type, NameResolver::Role::kType)),
                    node_pattern(from, graph)),
        "turn the arrow round, or leave out its head to follow edges both ways");
  }
}

}  // namespace pathfinder::query::diagnosis
