#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "query/functions/regex/character_class.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::query::functions {

/// A compiled regular expression of XPath. Not thread-safe.
///
/// RE2 runs it in linear time if it can. Otherwise ICU backtracks, under the time limit.
class Regex {
 public:
  virtual ~Regex() = default;

  /// Finds the first match that starts at or after the byte `from`. Fills `groups`, which may be
  /// empty, with the match and then its groups; one that took no part is empty. Throws LimitError
  /// and Cancelled. A `from` above 0 goes on in the text of the call before, which found a match.
  virtual bool find(std::string_view text, std::size_t from,
                    std::span<std::string_view> groups) = 0;

  [[nodiscard]] virtual std::size_t group_count() const noexcept = 0;
};

/// Compiles regexes, and keeps the recent ones.
class RegexCache {
 public:
  /// Both outlive this and its regexes.
  RegexCache(const support::Cancellation& cancellation, support::MemoryBudget& budget)
      : cancellation_(cancellation), budget_(budget) {}

  /// Throws MalformedRegex, InputError for a pattern that is too large to compile, LimitError and
  /// Cancelled.
  std::shared_ptr<Regex> get(std::string_view pattern, std::string_view flags);

 private:
  const support::Cancellation& cancellation_;
  support::MemoryBudget& budget_;
  std::map<std::pair<std::string, std::string>, std::shared_ptr<Regex>> regexes_;
};

}  // namespace pathfinder::query::functions
