#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "loader/bulk/spill.hpp"

namespace pathfinder::loader {

/// Front coding for the texts of terms in a spill: each is written as what lies between the start
/// and the end that it shares with the last text of its kind. Most IRIs differ from another only in
/// their last few bytes, and typed literals only in their first.
///
/// One coder writes a stream, and another reads it.
class TextCoder {
 public:
  void write(std::string_view text, SpillWriter& out);
  /// The text is valid until the next call.
  std::string_view read(SpillReader& in);

 private:
  static constexpr std::size_t kKinds = 16;

  [[nodiscard]] static std::size_t kind_of(std::string_view text) noexcept;

  std::array<std::string, kKinds> last_;  ///< by kind
};

}  // namespace pathfinder::loader
