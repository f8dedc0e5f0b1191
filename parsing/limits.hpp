#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "support/byte_size.hpp"
#include "support/source_text.hpp"

/// What each language refuses, so that later stages may recurse on a stack of 8 MB.
/// docs/sparql.md and docs/gql.md list these.
namespace pathfinder::parsing {

inline constexpr std::size_t kMaxTextBytes = 256 * support::kMebibyte;

/// Of the algebra, which a long prefix or subject that is used many times makes far larger than
/// the text.
inline constexpr std::size_t kMaxExpandedBytes = support::kGibibyte;

/// Open brackets of any kind.
inline constexpr std::size_t kMaxNesting = 256;

/// Levels of one expression. `a + b + c` has three; a chain of `||` or `&&` has two.
inline constexpr std::size_t kMaxExpressionDepth = 1000;

/// Patterns that are joined one to the next: those of a group and of the groups around it, with
/// each step of a sequence path and each computed column. The branches of a UNION do not add up.
inline constexpr std::size_t kMaxJoinedPatterns = 2500;

/// Of one query or one operation of an update, blank nodes in patterns and aggregates included.
inline constexpr std::size_t kMaxVariables = 20'000;

/// The n and m of `{n,m}`.
inline constexpr std::uint32_t kMaxRepeat = 10'000;

// Each throws a SyntaxError past its limit, with carets under `part`, a view of `source`.

void check_text_size(std::string_view text);
void check_expanded_size(std::size_t bytes, std::string_view part,
                         const support::SourceText& source);
void check_nesting(std::size_t brackets, std::string_view part, const support::SourceText& source);
void check_expression_depth(std::size_t levels, std::string_view part,
                            const support::SourceText& source);
void check_repeat(std::uint64_t count, std::string_view part, const support::SourceText& source);

}  // namespace pathfinder::parsing
