#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <type_traits>
#include <vector>

#include "pathmodes/search_context.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::pathmodes {

/// A value for each of some nodes, in memory proportional to their number.
///
/// It starts as a hash table, and becomes a bitmap and an array once it holds a fair share of the
/// graph. Ids beyond the graph's dense bound stay in the hash table.
template <typename Value>
class NodeMap {
 public:
  explicit NodeMap(SearchContext& context)
      : context_(&context),
        bits_(&context.budget),
        touched_words_(&context.budget),
        values_(&context.budget),
        sparse_(&context.budget),
        next_look_(std::min(kFirstLook, size_for_array(context.graph.dense_bound()))) {}

  [[nodiscard]] std::size_t size() const noexcept { return in_array_ + sparse_.size(); }

  [[nodiscard]] bool contains(NodeId node) const noexcept {
    if (node < dense_size_) [[likely]] {
      return (bits_[node / kWordBits] & bit(node)) != 0;
    }
    return find_sparse(node) != nullptr;
  }

  /// Null if the node is absent. Valid until the next `insert`.
  [[nodiscard]] const Value* find(NodeId node) const noexcept {
    if (node >= dense_size_) return find_sparse(node);
    return contains(node) ? &values_[slot(node)] : nullptr;
  }

  /// Needs a node that is there.
  [[nodiscard]] const Value& at(NodeId node) const noexcept {
    return node < dense_size_ ? values_[slot(node)] : *find_sparse(node);
  }

  /// The look-ups, for a loop that keeps all it needs in registers. Valid until the next `insert`.
  struct View {
    [[nodiscard]] bool contains(NodeId node) const noexcept {
      if (node < dense_size) [[likely]] {
        return (bits[node / kWordBits] >> node % kWordBits & 1) != 0;
      }
      return map->find_sparse(node) != nullptr;
    }

    /// For numbers. In the array it has no branch, and reads no memory for a node that is absent.
    [[nodiscard]] Value value_or_zero(NodeId node) const noexcept {
      if (node >= dense_size) [[unlikely]] {
        const Value* const value = map->find_sparse(node);
        return value != nullptr ? *value : 0;
      }
      const std::uint64_t mask = 0 - (bits[node / kWordBits] >> node % kWordBits & 1);
      return values[node & mask] & static_cast<Value>(mask);
    }

    const std::uint64_t* bits;
    const Value* values;
    NodeId dense_size;
    const NodeMap* map;
  };
  [[nodiscard]] View view() const noexcept {
    return {bits_.data(), values_.data(), dense_size_, this};
  }

  [[nodiscard]] bool is_array() const noexcept { return dense_size_ != 0; }

  /// The node's value if it is in the array, and otherwise an arbitrary one. This skips the test
  /// for presence, which is good enough for choosing what to prefetch.
  [[nodiscard]] Value guess(NodeId node) const noexcept {
    return node < dense_size_ ? values_[slot(node)] : Value();
  }

  void prefetch(NodeId node) const noexcept {
    if (node < dense_size_) __builtin_prefetch(&values_[slot(node)]);
  }

  struct Entry {
    Value& value;  ///< valid until the next `insert`
    bool is_new;
  };

  /// Adds the node with the value `initial`, unless it is there.
  Entry insert(NodeId node, const Value& initial = {}) {
    return node < dense_size_ ? insert_dense(node, initial) : insert_sparse(node, initial);
  }

  /// Becomes an array now if it would with so many nodes.
  void expect(std::size_t nodes) {
    if (nodes > next_look_) try_to_become_dense(nodes);
  }

  /// Takes time proportional to what was inserted, and keeps the memory for the next search.
  void clear() {
    for (const std::size_t word : touched_words_) bits_[word] = 0;
    touched_words_.clear();
    in_array_ = 0;
    if (sparse_.empty()) return;
    constexpr std::size_t kMostSlotsWipedPerNode = 256;
    if (sparse_.bucket_count() > sparse_.size() * kMostSlotsWipedPerNode) {
      Table(&context_->budget).swap(sparse_);
    }
    sparse_.clear();
  }

 private:
  using Table = support::HashMap<NodeId, Value>;
  static constexpr std::size_t kWordBits = 64;
  static constexpr std::size_t kFirstLook = 1024;
  static constexpr std::size_t kValueBytes = std::is_empty_v<Value> ? 0 : sizeof(Value);

  static std::uint64_t bit(NodeId node) noexcept { return std::uint64_t{1} << node % kWordBits; }
  /// A set has empty values, which all share slot 0.
  static std::size_t slot(NodeId node) noexcept { return kValueBytes == 0 ? 0 : node; }

  static std::size_t dense_bytes(NodeId bound) noexcept { return bound / 8 + bound * kValueBytes; }

  [[nodiscard]] std::size_t size_for_array(NodeId bound) const noexcept {
    return dense_bytes(bound) / context_->tuning.dense_bytes_per_node;
  }

  // The hash table's code is kept out of the inner loops that use the arrays.
  [[gnu::noinline]] const Value* find_sparse(NodeId node) const noexcept {
    const auto found = sparse_.find(node);
    return found == sparse_.end() ? nullptr : &found->second;
  }

  [[gnu::noinline]] Entry insert_sparse(NodeId node, const Value& initial) {
    if (sparse_.size() > next_look_ && try_to_become_dense(sparse_.size()))
      return insert(node, initial);
    const auto [entry, is_new] = sparse_.try_emplace(node, initial);
    return {entry->second, is_new};
  }

  Entry insert_dense(NodeId node, const Value& initial) {
    std::uint64_t& word = bits_[node / kWordBits];
    Value& value = values_[slot(node)];
    if ((word & bit(node)) != 0) return {value, false};
    if (word == 0) touched_words_.push_back(node / kWordBits);
    word |= bit(node);
    value = initial;
    ++in_array_;
    return {value, true};
  }

  bool try_to_become_dense(std::size_t nodes) {
    constexpr std::size_t kShareOfFreeMemory = 4;
    const NodeId bound = context_->graph.dense_bound();
    const bool is_early = nodes <= size_for_array(bound);
    if (is_early || bound <= dense_size_ ||
        dense_bytes(bound) > context_->budget.available() / kShareOfFreeMemory) {
      next_look_ = std::min(2 * nodes, is_early ? size_for_array(bound) : SIZE_MAX);
      return false;
    }

    bits_.resize(bound / kWordBits + 1);
    values_.resize(slot(bound) + 1);
    dense_size_ = bound;
    Table old(&context_->budget);
    old.swap(sparse_);
    for (const auto& [node, value] : old) insert(node, value);
    ++context_->counters.dense_tables;
    return true;
  }

  SearchContext* context_;
  NodeId dense_size_ = 0;
  std::size_t in_array_ = 0;
  std::pmr::vector<std::uint64_t> bits_;
  std::pmr::vector<std::size_t> touched_words_;
  std::pmr::vector<Value> values_;
  Table sparse_;
  std::size_t next_look_;  ///< the size of the hash table past which an array is considered
};

struct Nothing {};
using NodeSet = NodeMap<Nothing>;

/// A value for each of some product states, as one NodeMap for each state of the automaton.
template <typename Value>
class ProductStateMap {
 public:
  explicit ProductStateMap(SearchContext& context) : context_(context), maps_(&context.budget) {}

  /// Valid until `clear`.
  NodeMap<Value>& operator[](std::size_t state) {
    if (state >= used_) use(state);
    return *maps_[state];
  }

  void clear() {
    for (std::size_t state = 0; state < used_; ++state) maps_[state]->clear();
    used_ = 0;
  }

 private:
  void use(std::size_t state) {
    while (maps_.size() <= state) {
      memory_.grow(sizeof(NodeMap<Value>));
      maps_.push_back(std::make_unique<NodeMap<Value>>(context_));
    }
    used_ = state + 1;
  }

  SearchContext& context_;
  std::pmr::vector<std::unique_ptr<NodeMap<Value>>> maps_;
  support::Reservation memory_{context_.budget};
  std::size_t used_ = 0;
};

}  // namespace pathfinder::pathmodes
