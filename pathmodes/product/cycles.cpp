#include "pathmodes/product/cycles.hpp"

namespace pathfinder::pathmodes {

Cycles::Cycles(Product& product, SearchContext& context)
    : product_(product),
      marks_(context),
      open_(&context.budget),
      roots_(&context.budget),
      frames_(&context.budget),
      next_(&context.budget) {}

bool Cycles::may_return_to(NodeId start) {
  follow({start});
  while (!frames_.empty()) {
    if (next_.size() == frames_.back().first_next) {
      leave();
    } else {
      const Place place = next_.back();
      next_.pop_back();
      follow(place);
    }
  }
  return *marks_[Automaton::kInitial].find(start) == kOnCycle;
}

void Cycles::follow(Place place) {
  const auto [mark, is_new] = marks_[place.state].insert(place.node, open_.size());
  if (is_new) return enter(place);
  // An edge back to an open place makes one component of all that was entered since.
  while (mark < open_.size() && roots_.back() > mark) roots_.pop_back();
}

void Cycles::enter(Place place) {
  roots_.push_back(open_.size());
  frames_.push_back({open_.size(), next_.size()});
  open_.push_back(place);
  if (product_.accepts(place.state)) next_.push_back({place.node});
  product_.for_each_step(place, Branching::kNondeterministic,
                         [&](const Step& /*step*/, Place to) { next_.push_back(to); });
}

void Cycles::leave() {
  const std::size_t index = frames_.back().index;
  frames_.pop_back();
  if (roots_.back() != index) return;
  roots_.pop_back();
  const std::size_t verdict = open_.size() - index > 1 ? kOnCycle : kOffCycle;
  for (; open_.size() > index; open_.pop_back()) {
    marks_[open_.back().state].insert(open_.back().node).value = verdict;
  }
}

}  // namespace pathfinder::pathmodes
