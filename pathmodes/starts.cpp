#include "pathmodes/starts.hpp"

namespace pathfinder::pathmodes {
namespace {

std::span<const Exit> first_exits(Product& product) {
  return product.exits(Automaton::kInitial, Branching::kNondeterministic);
}

}  // namespace

Starts::Starts(Product& product, Context& context) : given_(context) {
  if (product.accepts(Automaton::kInitial)) {
    source_ = context.graph.nodes();
  } else {
    exits_ = first_exits(product);
    may_repeat_ = exits_.size() > 1;
  }
}

std::uint64_t Starts::first_edges(Product& product) {
  std::uint64_t edges = 0;
  for (const Exit& exit : first_exits(product)) edges += exit.edges->size().edges;
  return edges;
}

std::optional<NodeId> Starts::next() {
  while (!batch_.empty() || next_batch()) {
    const NodeId node = batch_.front();
    batch_ = batch_.subspan(1);
    if (!may_repeat_ || given_.insert(node).is_new) return node;
  }
  return std::nullopt;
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
