#include "pathmodes/starts.hpp"

namespace pathfinder::pathmodes {
namespace {

std::span<const Transition> first_transitions(Product& product) {
  return product.transitions(Automaton::kInitial, Branching::kNondeterministic);
}

}  // namespace

Starts::Starts(Product& product, Product* cycles_in, SearchContext& context)
    : cycles_in_(cycles_in), context_(context), given_(context) {
  if (product.accepts(Automaton::kInitial)) {
    source_ = context.graph.nodes();
    return;
  }
  transitions_ = first_transitions(product);
  may_repeat_ = transitions_.size() > 1;
  // Finding cycles may read the whole graph, so put it off until plain searches have proved costly.
  if (cycles_in != nullptr && context.tuning.shortcuts) {
    find_cycles_at_ =
        context.work() + first_steps(product).sources * context.tuning.work_per_start_before_cycles;
  }
}

Relation::Size Starts::first_steps(Product& product) {
  Relation::Size all;
  for (const Transition& transition : first_transitions(product)) {
    all.edges += transition.edges->size().edges;
    all.sources += transition.edges->size().sources;
  }
  return all;
}

std::optional<NodeId> Starts::next() {
  if (peeked_.empty()) return read();
  const NodeId start = peeked_.front();
  peeked_.pop_front();
  return start;
}

void Starts::peek(std::vector<NodeId>& starts, std::size_t most) {
  for (std::size_t i = 0; starts.size() < most; ++i) {
    if (i == peeked_.size()) {
      const std::optional<NodeId> start = read();
      if (!start) return;
      peeked_.push_back(*start);
    }
    starts.push_back(peeked_[i]);
  }
}

std::optional<NodeId> Starts::read() {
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
    if (transitions_.empty()) return false;
    source_ = transitions_.front().edges->sources();
    transitions_ = transitions_.subspan(1);
  }
  return true;
}

}  // namespace pathfinder::pathmodes
