#include "results/text/display_width.hpp"

#include <unicode/uchar.h>

#include "support/utf8.hpp"

namespace pathfinder::results {
namespace {

constexpr UChar32 kFirstCombining = 0x300;

std::size_t width_of(UChar32 code) noexcept {
  if (code < kFirstCombining) return 1;
  if ((U_GET_GC_MASK(code) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0) return 0;
  // The vowel and the last consonant of a Hangul syllable join its first letter.
  const int jamo = u_getIntPropertyValue(code, UCHAR_HANGUL_SYLLABLE_TYPE);
  if (jamo == U_HST_VOWEL_JAMO || jamo == U_HST_TRAILING_JAMO) return 0;
  const int width = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

}  // namespace

std::size_t display_width(std::string_view text) noexcept {
  std::size_t width = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    width += width_of(static_cast<UChar32>(support::next_code_point(text, offset)));
  }
  return width;
}

}  // namespace pathfinder::results
