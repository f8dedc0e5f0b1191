#include "parsing/limits.hpp"

#include <fmt/core.h>

#include "support/error.hpp"
#include "support/terminal.hpp"

namespace pathfinder::parsing {

void check_text_size(std::string_view text) {
  if (text.size() <= kMaxTextBytes) return;
  throw support::SyntaxError(
      fmt::format("line 1, column 1: the text is larger than the limit of {}",
                  support::format_byte_size(kMaxTextBytes)),
      1, 1);
}

void check_expanded_size(std::size_t bytes, std::string_view part,
                         const support::SourceText& source) {
  if (bytes <= kMaxExpandedBytes) return;
  source.fail(part,
              fmt::format("written out in full, the text is larger than the limit of {}",
                          support::format_byte_size(kMaxExpandedBytes)),
              "split it, or put the data in a file and use `pathfinder load`");
}

void check_nesting(std::size_t brackets, std::string_view part, const support::SourceText& source) {
  if (brackets <= kMaxNesting) return;
  source.fail(part, fmt::format("brackets are nested deeper than the limit of {}", kMaxNesting));
}

void check_expression_depth(std::size_t levels, std::string_view part,
                            const support::SourceText& source) {
  if (levels <= kMaxExpressionDepth) return;
  source.fail(part, fmt::format("the expression has more levels than the limit of {}",
                                support::group_digits(kMaxExpressionDepth)));
}

void check_repeat(std::uint64_t count, std::string_view part, const support::SourceText& source) {
  if (count <= kMaxRepeat) return;
  source.fail(
      part,
      fmt::format("the repeat count is above the limit of {}", support::group_digits(kMaxRepeat)),
      "for no upper bound, write * or +");
}

}  // namespace pathfinder::parsing
