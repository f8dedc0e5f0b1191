#include "pathmodes/starts.hpp"

namespace pathfinder::pathmodes {
namespace {

std::span<const Exit> first_exits(Product& product) {
  return product.exits(Automaton::kInitial, Branching::kNondeterministic);
}

}  // namespace

Starts::Starts(Product& product, Product* cycles_in, SearchContext& context)
    : cycles_in_(cycles_in), context_(context), given_(context) {
  if (product.accepts(Automaton::kInitial)) {
    source_ = context.graph.nodes();
    return;
  }
  exits_ = first_exits(product);
  may_repeat_ = exits_.size() > 1;
  // Finding cycles may read the whole graph, so it waits until the searches have cost a good deal.
  if (cycles_in != nullptr && context.tuning.shortcuts) {
    find_cycles_at_ =
        context.work() + first_steps(product).sources * context.tuning.work_per_start_before_cycles;
  }
}

Relation::Size Starts::first_steps(Product& product) {
  Relation::Size all;
  for (const Exit& exit : first_exits(product)) {
    all.edges += exit.edges->size().edges;
    all.sources += exit.edges->size().sources;
  }
  return all;
}

std::optional<NodeId> Starts::next() {
  while (!batch_.empty() || next_batch()) {
    const NodeId node = batch_.front();
    batch_ = batch_.subspan(1);
    context_.spend(1);
    if ((!may_repeat_ || given_.insert(node).is_new) && may_return_to(node)) return node;
  }
  return std::nullopt;
}

bool Starts::may_return_to(NodeId start) {
  if (context_.work() < find_cycles_at_) return true;
  if (!cycles_) cycles_.emplace(*cycles_in_, context_);
  if (cycles_->may_return_to(start)) return true;
  ++context_.counters.acyclic_starts;
  return false;
}

bool Starts::next_batch() {
  while (source_ == nullptr || (batch_ = source_->next()).empty()) {
    source_.reset();
    if (exits_.empty()) return false;
    source_ = exits_.front().edges->sources();
    exits_ = exits_.subspan(1);
  }
  return true;
}

}  // namespace pathfinder::pathmodes
