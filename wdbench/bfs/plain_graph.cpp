#include "wdbench/bfs/plain_graph.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace pathfinder::wdbench {
namespace {

/// The number of the person whose IRI has its last slash at `slash`, as in "/n17>".
std::uint32_t person_at(const std::string& line, std::size_t slash) {
  return static_cast<std::uint32_t>(std::strtoul(line.c_str() + slash + 2, nullptr, 10));
}

}  // namespace

PlainGraph::PlainGraph(const std::string& file) {
  std::ifstream input(file);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
  std::uint32_t last = 0;
  for (std::string line; std::getline(input, line);) {
    if (line.find("/follows> ") == std::string::npos) continue;
    const std::uint32_t from = person_at(line, line.rfind('/', line.find('>')));
    const std::uint32_t to = person_at(line, line.rfind('/'));
    edges.emplace_back(from, to);
    last = std::max({last, from, to});
  }
  if (edges.empty()) throw std::runtime_error(file + " cannot be read, or has no :follows edge");

  starts_.resize(std::size_t{last} + 2);
  for (const auto& edge : edges) ++starts_[edge.first];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  targets_.resize(edges.size());
  for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
    targets_[--starts_[edge->first]] = edge->second;
  }
  queue_.resize(nodes());
}

std::size_t PlainGraph::search(std::uint32_t start) {
  constexpr std::uint32_t kUnseen = UINT32_MAX;
  parents_.assign(nodes(), kUnseen);
  parents_[start] = queue_[0] = start;
  std::size_t reached = 1;
  for (std::size_t next = 0; next < reached; ++next) {
    const std::uint32_t node = queue_[next];
    for (std::uint32_t edge = starts_[node]; edge < starts_[node + 1]; ++edge) {
      const std::uint32_t target = targets_[edge];
      if (parents_[target] != kUnseen) continue;
      parents_[target] = node;
      queue_[reached++] = target;
    }
  }
  return reached;
}

}  // namespace pathfinder::wdbench
