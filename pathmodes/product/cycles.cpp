#include "pathmodes/product/cycles.hpp"

#include "support/check.hpp"

namespace pathfinder::pathmodes {

Cycles::Cycles(Product& product, SearchContext& context)
    : product_(product),
      marks_(context),
      unassigned_(&context.budget),
      roots_(&context.budget),
      call_stack_(&context.budget),
      successors_(&context.budget) {
  PATHFINDER_CHECK(!product.accepts(Automaton::kInitial));
}

bool Cycles::may_return_to(NodeId start) {
  follow({start});
  while (!call_stack_.empty()) {
    if (successors_.size() == call_stack_.back().first_successor) {
      leave();
    } else {
      const ProductState product_state = successors_.back();
      successors_.pop_back();
      follow(product_state);
    }
  }
  return *marks_[Automaton::kInitial].find(start) == kOnCycle;
}

void Cycles::follow(ProductState product_state) {
  const auto [mark, is_new] =
      marks_[product_state.state].insert(product_state.node, unassigned_.size());
  if (is_new) return enter(product_state);
  // An edge back to an unassigned state closes a cycle, which merges all states visited since then.
  while (mark < unassigned_.size() && roots_.back() > mark) roots_.pop_back();
}

void Cycles::enter(ProductState product_state) {
  roots_.push_back(unassigned_.size());
  call_stack_.push_back({unassigned_.size(), successors_.size()});
  unassigned_.push_back(product_state);
  if (product_.accepts(product_state.state)) successors_.push_back({product_state.node});
  product_.for_each_step(product_state, Branching::kNondeterministic,
                         [&](const Step& /*step*/, ProductState to) { successors_.push_back(to); });
}

void Cycles::leave() {
  const std::size_t index = call_stack_.back().index;
  call_stack_.pop_back();
  if (roots_.back() != index) return;
  roots_.pop_back();
  const std::size_t verdict = unassigned_.size() - index > 1 ? kOnCycle : kOffCycle;
  for (; unassigned_.size() > index; unassigned_.pop_back()) {
    marks_[unassigned_.back().state].insert(unassigned_.back().node).value = verdict;
  }
}

}  // namespace pathfinder::pathmodes
