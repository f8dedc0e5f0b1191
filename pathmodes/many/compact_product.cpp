#include "pathmodes/many/compact_product.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

namespace pathfinder::pathmodes {

CompactProduct::CompactProduct(Product& product, std::pmr::memory_resource& memory,
                               SearchContext& context)
    : product_(product),
      context_(context),
      accepting_states_(states_of(product)),
      numbers_(context),
      further_ends_(context),
      nodes_(&memory),
      ends_(&memory),
      rows_(&memory),
      row_memory_(&memory),
      row_(&memory) {
  std::erase_if(accepting_states_, [&](State state) { return !product.accepts(state); });
  if (product.allows_every_step()) choose_main_state();
}

void CompactProduct::choose_main_state() {
  struct Entrances {
    std::uint64_t edges = 0;
    NodeId node_bound = 0;
  };
  std::map<State, Entrances> by_state;
  for (const State state : states_of(product_)) {
    for (const Transition& each : product_.transitions(state, Branching::kNondeterministic)) {
      const RowArrays* const arrays = each.edges->arrays();
      if (arrays == nullptr) continue;
      Entrances& entrances = by_state[each.move.next];
      entrances.edges += arrays->targets.size();
      entrances.node_bound = std::max(entrances.node_bound, arrays->node_bound);
    }
  }
  std::uint64_t most_edges = 0;
  for (const auto& [state, entrances] : by_state) {
    // An id that is never reached costs about what numbering the target of an edge does.
    const bool is_dense = entrances.node_bound <= std::min<NodeId>(entrances.edges, kMostVertices);
    const bool needs_further_ends = product_.accepts(state) && accepting_states_.size() > 1;
    if (!is_dense || needs_further_ends || entrances.edges <= most_edges) continue;
    most_edges = entrances.edges;
    main_state_ = state;
    own_numbers_ = static_cast<Vertex>(entrances.node_bound);
  }
  main_state_accepts_ = product_.accepts(main_state_);
  rows_.reserve(with_room_to_grow(own_numbers_));
  rows_.resize(own_numbers_, {.state = main_state_});
}

std::vector<State> CompactProduct::states_of(Product& product) {
  std::vector<State> states{Automaton::kInitial};
  std::set<State> known{Automaton::kInitial};
  for (std::size_t i = 0; i < states.size(); ++i) {
    for (const Transition& each : product.transitions(states[i], Branching::kNondeterministic)) {
      if (known.insert(each.move.next).second) states.push_back(each.move.next);
    }
  }
  return states;
}

Vertex CompactProduct::find(ProductState product_state) {
  if (product_state.state == main_state_ && product_state.node < own_numbers_)
    return static_cast<Vertex>(product_state.node);
  const Vertex* const known = numbers_[product_state.state].find(product_state.node);
  return known != nullptr ? *known : kNoVertex;
}

Vertex CompactProduct::find_end(NodeId node) {
  if (accepting_states_.size() == 1) return find({node, accepting_states_[0]});
  const Vertex* const end = further_ends_.find(node);
  return end != nullptr ? *end : kNoVertex;
}

Vertex CompactProduct::number(ProductState product_state) {
  const Vertex known = find(product_state);
  return known != kNoVertex ? known : add_product_state(product_state);
}

Vertex CompactProduct::add_product_state(ProductState product_state) {
  const Vertex vertex = add_vertex(product_state.node, {.state = product_state.state});
  numbers_[product_state.state].insert(product_state.node, vertex);
  if (!product_.accepts(product_state.state)) return vertex;
  Vertex end = accepting_states_.size() == 1 ? vertex : find_end(product_state.node);
  if (end == kNoVertex) {
    end = add_vertex(product_state.node, {.size = 0});
    further_ends_.insert(product_state.node, end);
  }
  ends_[vertex - own_numbers_] = ends_[end - own_numbers_] = end;
  return vertex;
}

Vertex CompactProduct::add_vertex(NodeId node, Successors row) {
  if (size() == kMostVertices) throw std::bad_alloc();
  nodes_.push_back(node);
  ends_.push_back(kNoVertex);
  rows_.push_back(row);
  return static_cast<Vertex>(size() - 1);
}

void CompactProduct::expand(std::span<const Vertex> vertices) {
  bool is_announced = vertices.size() <= Product::kPrefetched;
  for (const Vertex vertex : vertices) {
    const Successors row = rows_[vertex];
    if (row.size != kUnread) continue;
    if (!std::exchange(is_announced, true)) {
      for (const Transition& each : product_.transitions(row.state, Branching::kNondeterministic))
        each.edges->expect(vertices.size());
    }
    if (unread_.size() == kReadTogether || (!unread_.empty() && unread_[0].from.state != row.state))
      read_rows();
    unread_.push_back({{node(vertex), row.state}, vertex});
  }
  if (!unread_.empty()) read_rows();
}

void CompactProduct::read_rows() {
  if (const RowArrays* const arrays = arrays_of_vertices(unread_[0].from.state))
    point_at_rows(*arrays);
  for (std::size_t i = 0; i < unread_.size(); ++i) {
    if (i % Product::kPrefetched == 0 && i + 1 < unread_.size())
      product_.prefetch(std::span<const Unread>(unread_).subspan(i), Branching::kNondeterministic);
    read_row(unread_[i]);
  }
  unread_.clear();
}

// Null unless the successors of each vertex in this state are a row of the graph as it stands.
const RowArrays* CompactProduct::arrays_of_vertices(State state) {
  const auto transitions = product_.transitions(state, Branching::kNondeterministic);
  if (own_numbers_ == 0 || transitions.size() != 1 || transitions[0].move.next != main_state_ ||
      !transitions[0].move.test.is_one_label() ||
      (product_.accepts(state) && accepting_states_.size() > 1))
    return nullptr;
  const RowArrays* const arrays = transitions[0].edges->arrays();
  return arrays != nullptr && arrays->node_bound <= own_numbers_ ? arrays : nullptr;
}

// Leaves in `unread_` those whose rows the arrays do not have.
void CompactProduct::point_at_rows(const RowArrays& arrays) {
  std::array<NodeId, kReadTogether> nodes{};
  std::array<RowArrays::Range, kReadTogether> ranges{};
  for (std::size_t i = 0; i < unread_.size(); ++i) nodes[i] = unread_[i].from.node;
  arrays.find(std::span(nodes).first(unread_.size()), ranges);
  context_.spend(unread_.size());
  std::size_t left = 0;
  for (std::size_t i = 0; i < unread_.size(); ++i) {
    if (std::ranges::binary_search(arrays.stale, nodes[i])) {
      unread_[left++] = unread_[i];
      continue;
    }
    Successors& row = rows_[unread_[i].vertex];
    row.first = arrays.targets.data() + ranges[i].begin;
    row.size = ranges[i].end - ranges[i].begin;
  }
  unread_.resize(left);
}

void CompactProduct::read_row(const Unread& unread) {
  std::size_t size = 0;
  const auto make_room = [&](std::size_t more) {
    if (size + more >= kUnread) throw std::bad_alloc();
    if (row_.size() < size + more) row_.resize(2 * (size + more));
    return row_.data() + size;
  };
  product_.for_each_run(unread.from, Branching::kNondeterministic, [&](auto nodes, const Run& run) {
    const NodeMap<Vertex>& numbers = numbers_[run.next];
    // The misses of a row then overlap, which a branch on each would prevent.
    for (const NodeId node : nodes) numbers.prefetch(node);
    const NodeId own_numbers = run.next == main_state_ ? own_numbers_ : 0;
    Vertex* out = make_room(nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (nodes[i] < own_numbers) {
        *out++ = static_cast<Vertex>(nodes[i]);
      } else if (product_.allows(unread.from.node, run.step(nodes, i))) {
        const Vertex* const known = numbers.find(nodes[i]);
        *out++ = known != nullptr ? *known : add_product_state({nodes[i], run.next});
      }
    }
    size = out - row_.data();
  });
  if (const Vertex further = end(unread.vertex); further != kNoVertex && further != unread.vertex) {
    *make_room(1) = further;
    ++size;
  }
  context_.spend(1);
  Successors& row = rows_[unread.vertex];
  row.size = static_cast<std::uint32_t>(size);
  if (size == 0) return;
  Vertex* const kept = std::pmr::polymorphic_allocator<Vertex>(&row_memory_).allocate(size);
  std::copy_n(row_.begin(), size, kept);
  row.first = kept;
}

}  // namespace pathfinder::pathmodes
