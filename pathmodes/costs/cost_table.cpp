#include "pathmodes/costs/cost_table.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "support/error.hpp"

namespace pathfinder::pathmodes {
namespace {

constexpr Branching kBranching = Branching::kDeterministic;

bool are_alike(const Transition& a, const Transition& b) {
  const auto parts = [](const Move& move) {
    return std::tie(move.next, move.test.labels, move.test.negated, move.test.inverse,
                    move.test.mark);
  };
  return parts(a.move) == parts(b.move);
}

/// A state with the moves of the initial one matches the same words, but for the empty one.
State state_to_start_in(Product& product) {
  const std::span<const Transition> first = product.transitions(Automaton::kInitial, kBranching);
  for (const Transition& transition : first) {
    const State next = transition.move.next;
    if (std::ranges::equal(first, product.transitions(next, kBranching), are_alike)) return next;
  }
  return Automaton::kInitial;
}

}  // namespace

/// Numbers the vertices breadth-first, so that neighbours lie close together in memory.
class CostTable::Builder {
 public:
  Builder(CostTable& table, Product& product, std::uint64_t expected_arcs, SearchContext& context)
      : table_(table),
        product_(product),
        start_(state_to_start_in(product)),
        expected_arcs_(expected_arcs),
        vertices_(context),
        states_(&context.budget) {}

  void run() {
    table_.arcs_[0].reserve(expected_arcs_);
    table_.letter_of_.reserve(expected_arcs_);
    table_.starts_[0].push_back(0);
    for (const Transition& transition : product_.transitions(start_, kBranching)) {
      transition.edges->expect(transition.edges->size().sources);
      const std::unique_ptr<NodeSource> sources = transition.edges->sources();
      for (auto nodes = sources->next(); !nodes.empty(); nodes = sources->next()) {
        for (const NodeId node : nodes) add_all_from(node);
      }
    }
    table_.has_one_state_ = product_.accepts(start_) &&
                            std::ranges::all_of(states_, [&](State s) { return s == start_; });
  }

 private:
  void add_all_from(NodeId node) {
    vertex_of({node, start_});
    for (auto next = table_.starts_[0].size() - 1; next < states_.size(); ++next)
      add_row({table_.nodes_[next], states_[next]});
  }

  Vertex vertex_of(ProductState product_state) {
    const auto [node, state] = product_state;
    const auto [vertex, is_new] =
        vertices_[state].insert(node, static_cast<Vertex>(states_.size()));
    if (is_new) {
      states_.push_back(state);
      table_.nodes_.push_back(node);
      table_.origins_.push_back((state == start_ ? 1 : 0) | (product_.accepts(state) ? 2 : 0));
    }
    return vertex;
  }

  void add_row(ProductState from) {
    std::pmr::vector<Arc>& arcs = table_.arcs_[0];
    product_.for_each_run(from, kBranching, [&](auto nodes, const Run& run) {
      const std::uint32_t letter = number_of({run.label, run.inverse, run.mark});
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        const Step step = run.step(nodes, i);
        const double weight = product_.cost(from.node, step);
        if (weight == kInfinity) continue;
        const auto number = static_cast<std::uint32_t>(arcs.size());
        arcs.push_back({weight, vertex_of({step.node, run.next}), number});
        table_.letter_of_.push_back(letter);
        if (step.record != nullptr) add_record({step.record, run.records.width});
      }
      require_room();
    });
    table_.starts_[0].push_back(static_cast<std::uint32_t>(arcs.size()));
  }

  void add_record(std::span<const Word> record) {
    if (table_.records_.empty()) table_.records_.reserve(expected_arcs_ * record.size());
    table_.record_width_ = record.size();
    table_.records_.insert(table_.records_.end(), record.begin(), record.end());
  }

  std::uint32_t number_of(const Letter& letter) {
    const auto [entry, is_new] = letters_.try_emplace(letter, letters_.size());
    if (is_new) table_.letters_.push_back(letter);
    return entry->second;
  }

  // The deterministic automaton may have far more states than the expression has positions.
  void require_room() const {
    constexpr std::uint64_t kMostTimesExpected = 16;
    const std::uint64_t most =
        std::min<std::uint64_t>(expected_arcs_ * kMostTimesExpected, 1U << 30);
    if (table_.arcs_[0].size() > most || states_.size() > 2 * most)
      throw support::LimitError(support::LimitError::Resource::kMemory, "too many steps to list");
  }

  CostTable& table_;
  Product& product_;
  State start_;
  std::uint64_t expected_arcs_;
  ProductStateMap<Vertex> vertices_;
  std::pmr::vector<State> states_;  ///< by vertex
  std::map<Letter, std::uint32_t> letters_;
};

CostTable::CostTable(Product& forward, std::uint64_t expected_arcs, SearchContext& context,
                     support::MemoryBudget& memory)
    : nodes_(&memory),
      origins_(&memory),
      by_node_(&memory),
      starts_{std::pmr::vector<std::uint32_t>(&memory), std::pmr::vector<std::uint32_t>(&memory)},
      arcs_{std::pmr::vector<Arc>(&memory), std::pmr::vector<Arc>(&memory)},
      letters_(&memory),
      letter_of_(&memory),
      records_(&memory) {
  Builder(*this, forward, expected_arcs, context).run();
  if (arcs_[0].size() < arcs_[0].capacity() / 2) {
    arcs_[0].shrink_to_fit();
    letter_of_.shrink_to_fit();
    records_.shrink_to_fit();
  }
  transpose(context);
  index_nodes(context);
  choose_light_weight();
}

// A counting sort by head. Each row fills from its end, which leaves `starts` at its beginning.
void CostTable::transpose(SearchContext& context) {
  std::pmr::vector<std::uint32_t>& starts = starts_[1];
  starts.resize(size() + 1);
  for (const Arc& arc : arcs_[0]) ++starts[arc.head];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  arcs_[1].resize(arcs_[0].size());
  const Rows forward = rows(Heading::kForward);
  for (auto tail = static_cast<Vertex>(size()); tail-- > 0;) {
    context.spend(1);
    for (const Arc& arc : forward.of(tail))
      arcs_[1][--starts[arc.head]] = {arc.weight, tail, arc.step};
  }
}

void CostTable::index_nodes(SearchContext& context) {
  by_node_.resize(size());
  std::iota(by_node_.begin(), by_node_.end(), 0);
  context.spend(size());
  boost::sort::pdqsort_branchless(by_node_.begin(), by_node_.end(),
                                  [this](Vertex a, Vertex b) { return nodes_[a] < nodes_[b]; });
}

void CostTable::scale_weights(double scale) {
  scale_ = scale;
  for (std::pmr::vector<Arc>& arcs : arcs_) {
    for (Arc& arc : arcs) arc.weight = std::round(arc.weight * scale);
  }
  choose_light_weight();
}

// Half of the weight that a vertex has, on average, half an arc below.
void CostTable::choose_light_weight() {
  constexpr std::size_t kSample = 2048;
  constexpr double kLeast = 1e-300;  // so that it has a reciprocal
  const std::pmr::vector<Arc>& arcs = arcs_[0];
  std::vector<double> sample;
  for (std::size_t i = 0; i < arcs.size(); i += arcs.size() / kSample | 1U) {
    if (arcs[i].weight > kLeast) sample.push_back(arcs[i].weight);
  }
  if (sample.empty()) return;
  std::ranges::sort(sample);
  const std::size_t rank = sample.size() * std::min(size(), arcs.size()) / (2 * arcs.size());
  light_weight_ = std::ldexp(1, std::ilogb(sample[rank]) - 1);
}

std::vector<Vertex> CostTable::origins(Heading heading, NodeId node) const {
  std::vector<Vertex> found;
  auto vertex = std::partition_point(by_node_.begin(), by_node_.end(),
                                     [&](Vertex each) { return nodes_[each] < node; });
  for (; vertex != by_node_.end() && nodes_[*vertex] == node; ++vertex) {
    if (is_origin(heading, *vertex)) found.push_back(*vertex);
  }
  return found;
}

}  // namespace pathfinder::pathmodes
