#include "pathmodes/product/product.hpp"

#include <optional>
#include <utility>

#include "pathmodes/automaton/sorted_set.hpp"

namespace pathfinder::pathmodes {

Product::Product(const Positions& positions, Heading heading, StepWeights* weights, bool weighted,
                 SearchContext& context)
    : automaton_(positions, heading, context),
      heading_(heading),
      weights_(weights),
      weighted_(weighted),
      has_node_rule_(weights != nullptr &&
                     (weights->rule().reads_from || weights->rule().reads_to)),
      context_(context),
      memory_(context.budget) {}

bool Product::allows_label(Label label) {
  return weights_ == nullptr || has_node_rule_ || (*weights_)({.label = label}) != kInfinity;
}

const std::vector<Exit>& Product::find_exits(State state, Branching branching) {
  auto exits = std::make_unique<std::vector<Exit>>();
  for (Move& move : automaton_.moves(state, branching)) {
    const EdgeTest& test = move.test;
    const auto label = test.is_one_label() ? std::optional(test.labels[0]) : std::nullopt;
    Relation& edges = context_.graph.relation(label, test.inverse);
    // A condition on the label alone removes the move, so that its edges are never read.
    if (edges.size().edges == 0 || (label && !allows_label(*label))) continue;
    memory_.grow(2 * (sizeof(Exit) + test.labels.size() * sizeof(Label)));
    exits->push_back({std::move(move), &edges});
  }
  auto& known = exits_[static_cast<std::size_t>(branching)];
  if (state >= known.size()) known.resize(state + 1);
  known[state] = std::move(exits);
  return *known[state];
}

// If `other` may take a position next, this product finishes its word by having just taken it.
const std::vector<State>& Product::find_partners(const Product& other, State state) {
  std::vector<State> partners;
  for (const Position position : other.automaton_.positions(state)) {
    partners.push_back(automaton_.after(position));
  }
  make_set(partners);
  memory_.grow(sizeof(std::vector<State>) + partners.capacity() * sizeof(State));
  if (state >= partners_.size()) partners_.resize(state + 1);
  return partners_[state] = std::move(partners);
}

std::uint64_t Product::estimate_work(Place place) {
  std::uint64_t work = 0;
  for (const Exit& exit : exits(place.state, Branching::kNondeterministic)) {
    work += kWorkPerRow + exit.edges->degree(place.node);
  }
  return work;
}

}  // namespace pathfinder::pathmodes
