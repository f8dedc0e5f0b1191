#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "loader/format.hpp"
#include "loader/read/fault.hpp"
#include "loader/read/scanner.hpp"

namespace pathfinder::loader {

/// Stands between a line of N-Triples or N-Quads and Serd 0.30. It refuses what Serd would let
/// pass (docs/loading.md has a list), and knows the place that Serd has reached.
///
/// Serd gets the tokens with one space between them and no comments. It knows no triple terms, so
/// each starts a statement of its own: `s p <<( a b c )>> g .` becomes `s p _:t . a b c g .`
class SerdFeed {
 public:
  /// `line` must outlive the feed.
  SerdFeed(RdfFormat format, std::string_view line) : format_(format), scanner_(line) {}

  /// Empty at the end. Throws Fault.
  std::optional<char> next_byte() {
    while (inserted_.empty() && token_.empty()) {
      if (!next_token()) return {};
    }
    std::string_view& bytes = inserted_.empty() ? token_ : inserted_;
    const char byte = bytes.front();
    bytes.remove_prefix(1);
    return byte;
  }

  [[nodiscard]] bool ended() const noexcept { return ended_; }
  [[nodiscard]] bool saw_token() const noexcept { return previous_ != Token::kNone; }

  /// At the token last given, or behind it once the line has ended.
  [[nodiscard]] Fault fault(std::string cause) const;

 private:
  enum class Token : std::uint8_t { kNone, kString, kCarets, kDot, kOther };

  bool next_token();
  void skip_version();

  // Each of these takes a token from the scanner.
  Token read_token();
  Token read_iri();
  Token read_string();
  Token open_triple_term();
  Token close_triple_term();
  Token give(std::string_view inserted, std::string_view token, Token kind = Token::kOther);

  void count_term();
  [[nodiscard]] Fault foreign_token() const;
  [[nodiscard]] Fault turtle_only(std::string_view feature) const;

  RdfFormat format_;
  Scanner scanner_;
  std::string_view inserted_;  ///< what Serd gets before the token
  std::string_view token_;     ///< what it has yet to get of the token
  std::string_view place_;     ///< of the token
  Token previous_ = Token::kNone;
  std::size_t terms_ = 0;  ///< so far in the innermost open triple
  std::size_t depth_ = 0;  ///< how many triple terms are open
  bool ended_ = false;
};

}  // namespace pathfinder::loader
