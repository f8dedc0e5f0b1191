#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace pathfinder::gql {

/// Writes small RDF graphs that are awkward as property graphs, and MATCH queries on them which
/// have one right answer and cannot fail.
class RandomMatches {
 public:
  explicit RandomMatches(std::uint32_t seed) : random_(seed) {}

  /// As TriG.
  std::string graph();
  std::string query();

 private:
  std::size_t below(std::size_t end) { return random_() % end; }
  bool one_in(std::size_t count) { return below(count) == 0; }
  std::string one_of(std::initializer_list<std::string_view> options);
  std::string one_of(const std::vector<std::string>& options);
  /// Joins strings. Unlike the operands of `+`, those in braces are evaluated in order.
  static std::string words(std::initializer_list<std::string_view> parts);

  std::string resource();
  std::string literal();

  std::string constant();
  std::string value();
  std::string element();
  std::string property();
  std::string node_pattern();
  std::string edge_pattern();
  std::string pattern();
  std::string condition(int depth);
  std::string match();
  std::string result();

  std::mt19937 random_;
  // The variables in scope.
  std::vector<std::string> nodes_;
  std::vector<std::string> edges_;
  bool has_item_ = false;
  int names_ = 0;
};

}  // namespace pathfinder::gql
