#include "pathmodes/product/product.hpp"

#include <optional>
#include <utility>

#include "pathmodes/automaton/sorted_set.hpp"
#include "support/check.hpp"

namespace pathfinder::pathmodes {
namespace {

bool reads_nodes(const StepWeights* weights) {
  return weights != nullptr && (weights->rule().reads_from || weights->rule().reads_to);
}

}  // namespace

Product::Product(const Positions& positions, Heading heading, const Rules& rules, bool weighted,
                 SearchContext& context)
    : automaton_(positions, heading, context),
      heading_(heading),
      weights_(rules.triples),
      succession_(rules.successions[static_cast<std::size_t>(heading)]),
      edge_weights_(succession_ != nullptr ? succession_ : rules.edges),
      marks_(rules.marks),
      path_rule_(rules.paths),
      reversed_(context.budget),
      weighted_(weighted),
      has_node_rule_(edge_weights_ != nullptr || reads_nodes(weights_)),
      context_(context),
      memory_(context.budget) {
  if (edge_weights_ != nullptr && context.tuning.shortcuts) screen_ = edge_weights_->screen();
  if (screen_ && weights_ != nullptr) screen_->decides = false;
  PATHFINDER_CHECK(!weighted || weights_ != nullptr || edge_weights_ != nullptr);
}

double Product::cost_of_edge(NodeId from, const Step& step) {
  const PathEdge edge = PathEdge::of(from, step, heading_);
  const double own = edge_weights_->weight(edge);
  return weights_ == nullptr || own == kInfinity ? own : own + (*weights_)(edge.key);
}

bool Product::passes_mark_rules(NodeId from, const Step& step) {
  const MarkRules& rules = marks_[step.mark];
  const PathEdge edge = PathEdge::of(from, step, heading_);
  if (from == step.node && edge.inverse && rules.is_undirected) return false;
  return std::ranges::all_of(rules.guards,
                             [&](StepWeights* guard) { return (*guard)(edge.key) != kInfinity; });
}

bool Product::passes_path_rule(const Path& walk) {
  if (heading_ == Heading::kForward) return path_rule_(walk);
  reversed_.assign_reversed(walk);
  return path_rule_(reversed_);
}

bool Product::allows_label(Label label) {
  return weights_ == nullptr || reads_nodes(weights_) || (*weights_)({.label = label}) != kInfinity;
}

const std::vector<Transition>& Product::find_transitions(State state, Branching branching) {
  auto transitions = std::make_unique<std::vector<Transition>>();
  for (Move& move : automaton_.moves(state, branching)) {
    const EdgeTest& test = move.test;
    const auto label = test.is_one_label() ? std::optional(test.labels[0]) : std::nullopt;
    Relation& edges = succession_ != nullptr ? succession_->relation(label, test.inverse, test.mark)
                                             : context_.graph.relation(label, test.inverse);
    // A condition on the label alone removes the move, so that its edges are never read.
    if (edges.size().edges == 0 || (label && !allows_label(*label))) continue;
    memory_.grow(2 * (sizeof(Transition) + test.labels.size() * sizeof(Label)));
    transitions->push_back({std::move(move), &edges});
  }
  auto& known = transitions_[static_cast<std::size_t>(branching)];
  if (state >= known.size()) known.resize(state + 1);
  known[state] = std::move(transitions);
  return *known[state];
}

// The halves fit if a position that `other` may match next is the one that this product matched
// last.
const std::vector<State>& Product::find_completing_states(const Product& other, State state) {
  std::vector<State> completing_states;
  for (const Position position : other.automaton_.positions(state)) {
    completing_states.push_back(automaton_.after(position));
  }
  make_set(completing_states);
  memory_.grow(sizeof(std::vector<State>) + completing_states.capacity() * sizeof(State));
  if (state >= completing_states_.size()) completing_states_.resize(state + 1);
  return completing_states_[state] = std::move(completing_states);
}

std::uint64_t Product::estimate_work(ProductState product_state) {
  std::uint64_t work = 0;
  for (const Transition& transition :
       transitions(product_state.state, Branching::kNondeterministic)) {
    work += kWorkPerRow + transition.edges->degree(product_state.node);
  }
  return work;
}

}  // namespace pathfinder::pathmodes
