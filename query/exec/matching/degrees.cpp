#include "query/exec/matching/degrees.hpp"

#include "query/exec/matching/stored_ids.hpp"

namespace pathfinder::query::exec {
namespace {

using rdf_store::Direction;

constexpr std::uint64_t kLeastDegreeOfHub = 1000;

}  // namespace

std::uint64_t Degrees::of(TermId node, Row row) {
  const TermId name = graph_.name ? stored_id(row[*graph_.name], context_.terms) : kNoTerm;
  node = stored_id(node, context_.terms);
  if (node == kNoTerm) return 0;
  if (const auto hub = hubs_.find({name, node}); hub != hubs_.end()) return hub->second;

  if (!incoming_ || name != name_) open(name);
  std::uint64_t as_subject = 0;
  std::uint64_t as_object = 0;
  outgoing_->degrees({&node, 1}, {&as_subject, 1});
  incoming_->degrees({&node, 1}, {&as_object, 1});
  const std::uint64_t degree = as_subject + as_object;
  if (degree >= kLeastDegreeOfHub) hubs_.try_emplace({name, node}, degree);
  return degree;
}

void Degrees::open(TermId name) {
  const rdf_store::GraphSet graphs = graph_.name ? rdf_store::GraphSet::of({name}) : graph_.graphs;
  const auto edges = [&](Direction direction) {
    return rdf_store::EdgeSet{graphs, rdf_store::kAnyPredicate, direction};
  };
  name_ = name;
  outgoing_.emplace(context_.snapshot, edges(Direction::kForward), context_.budget,
                    context_.cancellation);
  incoming_.emplace(context_.snapshot, edges(Direction::kBackward), context_.budget,
                    context_.cancellation);
}

}  // namespace pathfinder::query::exec
