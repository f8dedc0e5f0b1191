#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "pathmodes/graph.hpp"
#include "tests/pathmodes/oracle/case.hpp"

namespace pathfinder::pathmodes {

/// A Graph made of a list of edges.
class ListGraph final : public Graph {
 public:
  ListGraph(std::vector<oracle::Edge> edges, NodeId dense_bound)
      : edges_(std::move(edges)), dense_bound_(dense_bound) {
    std::stable_sort(edges_.begin(), edges_.end(),
                     [](const auto& a, const auto& b) { return a.label < b.label; });
  }

  Relation& relation(std::optional<Label> label, bool inverse) override {
    const auto [entry, is_new] = relations_.try_emplace({label, inverse});
    if (!is_new) return entry->second;
    for (const oracle::Edge& edge : edges_) {
      if (label.value_or(edge.label) != edge.label) continue;
      auto& [nodes, labels] = entry->second.rows[inverse ? edge.to : edge.from];
      nodes.push_back(inverse ? edge.from : edge.to);
      if (!label) labels.push_back(edge.label);
      ++entry->second.edges;
    }
    return entry->second;
  }

  std::unique_ptr<NodeSource> nodes() override {
    std::set<NodeId> all;
    for (const oracle::Edge& edge : edges_) all.insert({edge.from, edge.to});
    return std::make_unique<Nodes>(std::vector(all.begin(), all.end()));
  }

  [[nodiscard]] NodeId dense_bound() const override { return dense_bound_; }

 private:
  struct Nodes final : NodeSource {
    explicit Nodes(std::vector<NodeId> nodes) : all(std::move(nodes)) {}

    std::span<const NodeId> next() override {
      const std::size_t first = std::exchange(given, std::min(given + 2, all.size()));
      return std::span(all).subspan(first, given - first);
    }

    std::vector<NodeId> all;
    std::size_t given = 0;
  };

  /// Leaves out the rows with a wide id and those of every fifth node, as an update would.
  struct Arrays final : RowArrays {
    void add(NodeId node, const std::vector<NodeId>& row) {
      if (node % 5 == 4 || *std::max_element(row.begin(), row.end()) > UINT32_MAX) {
        left_out.push_back(node);
      } else {
        const auto begin = static_cast<std::uint32_t>(all.size());
        all.insert(all.end(), row.begin(), row.end());
        node_bound = std::max(node_bound, *std::max_element(row.begin(), row.end()) + 1);
        ranges[node] = {begin, static_cast<std::uint32_t>(all.size())};
      }
      targets = all;
      stale = left_out;
    }
    void find(std::span<const NodeId> nodes, std::span<Range> out) const noexcept override {
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        const auto found = ranges.find(nodes[i]);
        out[i] = found == ranges.end() ? Range() : found->second;
      }
    }

    std::vector<std::uint32_t> all;
    std::vector<NodeId> left_out;
    std::map<NodeId, Range> ranges;
  };

  struct Rows final : Relation {
    Row row(NodeId node) override {
      const auto found = rows.find(node);
      // A copy, so that a search which keeps a row too long reads the wrong one.
      in_hand = found == rows.end() ? decltype(in_hand)() : found->second;
      return {in_hand.first, in_hand.second};
    }
    Row first_piece(NodeId node) override {
      rest = row(node);
      return next_piece();
    }
    Row next_piece() override {
      const std::size_t size = std::min<std::size_t>(rest.nodes.size(), 2);
      const std::size_t labels = std::min(size, rest.labels.size());
      const Row piece{.nodes = rest.nodes.first(size),
                      .labels = rest.labels.first(labels),
                      .has_more = size == 2};
      rest = {rest.nodes.subspan(size), rest.labels.subspan(labels)};
      return piece;
    }
    std::unique_ptr<NodeSource> sources() override {
      std::vector<NodeId> nodes;
      nodes.reserve(rows.size());
      for (const auto& entry : rows) nodes.push_back(entry.first);
      return std::make_unique<Nodes>(std::move(nodes));
    }
    std::uint64_t degree(NodeId node) override { return row(node).nodes.size(); }
    Size size() override { return {edges, rows.size()}; }
    bool expect(std::uint64_t /*rows*/) override { return true; }
    void prefetch(std::span<const NodeId> /*nodes*/) override {}
    const RowArrays* arrays() override {
      if (!as_arrays) {
        as_arrays = std::make_unique<Arrays>();
        for (const auto& [node, row] : rows) as_arrays->add(node, row.first);
      }
      return as_arrays.get();
    }

    std::pair<std::vector<NodeId>, std::vector<Label>> in_hand;
    Row rest;  ///< of that, after the pieces that were given
    std::map<NodeId, decltype(in_hand)> rows;
    std::uint64_t edges = 0;
    std::unique_ptr<Arrays> as_arrays;
  };

  std::vector<oracle::Edge> edges_;
  NodeId dense_bound_;
  std::map<std::pair<std::optional<Label>, bool>, Rows> relations_;
};

}  // namespace pathfinder::pathmodes
