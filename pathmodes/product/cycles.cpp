#include "pathmodes/product/cycles.hpp"

#include "support/check.hpp"

namespace pathfinder::pathmodes {

Cycles::Cycles(Product& product, SearchContext& context)
    : product_(product), marks_(context), on_cycle_(context), components_(context.budget) {
  PATHFINDER_CHECK(!product.accepts(Automaton::kInitial));
}

template <typename Visit>
void Cycles::for_each_successor(ProductState from, Visit visit) {
  if (product_.accepts(from.state)) visit({from.node});
  product_.for_each_step(from, Branching::kNondeterministic,
                         [&](const Step& /*step*/, ProductState to) { visit(to); });
}

bool Cycles::may_return_to(NodeId start) {
  components_.explore({start}, *this);
  return on_cycle_.contains(start);
}

std::size_t& Cycles::mark(ProductState product_state) {
  return marks_[product_state.state].insert(product_state.node, Components::kUnvisited).value;
}

void Cycles::close(std::span<const ProductState> component) {
  for (const ProductState member : component) {
    mark(member) = Components::kClosed;
    if (component.size() > 1 && member.state == Automaton::kInitial) on_cycle_.insert(member.node);
  }
}

}  // namespace pathfinder::pathmodes
