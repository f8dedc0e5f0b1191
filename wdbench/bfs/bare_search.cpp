// Prints "PERSON REACHED SECONDS" for a bare breadth-first search from each person: the best of
// three runs. wdbench/floors.py reads this.

#include <algorithm>
#include <chrono>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

#include "wdbench/bfs/plain_graph.hpp"

int main(int argc, char** argv) try {
  if (argc < 3) throw std::runtime_error("usage: wdbench_bfs SOCIAL.nt PERSON_NUMBER...");
  pathfinder::wdbench::PlainGraph graph(argv[1]);
  for (const std::string& person : std::vector<std::string>(argv + 2, argv + argc)) {
    const unsigned long start = std::stoul(person);
    if (start >= graph.nodes()) throw std::runtime_error("the graph has no person " + person);
    std::size_t reached = 0;
    auto best = std::chrono::duration<double>::max();
    for (int run = 0; run < 3; ++run) {
      const auto before = std::chrono::steady_clock::now();
      reached = graph.search(static_cast<std::uint32_t>(start));
      best = std::min<decltype(best)>(best, std::chrono::steady_clock::now() - before);
    }
    std::cout << person << ' ' << reached << ' ' << best.count() << '\n';
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
