#include "query/functions/text_search.hpp"

#include <absl/strings/ascii.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>

#include "query/functions/regex/translation.hpp"

namespace pathfinder::query::functions {
namespace {

std::string any_text(std::string_view alphabet, std::size_t most, std::mt19937& random) {
  std::string text(random() % (most + 1), ' ');
  for (char& byte : text) byte = alphabet[random() % alphabet.size()];
  return text;
}

TEST(TextSearch, FindsWhatTheStandardLibraryFinds) {
  std::mt19937 random(1);
  for (int round = 0; round < 20'000; ++round) {
    const std::string text = any_text("aAb\xE9", 70, random);
    const std::string part = round % 4 == 0 ? text.substr(random() % (text.size() + 1), 40)
                                            : any_text("aab\xE9", 6, random);
    ASSERT_EQ(contains(text, part), text.find(part) != std::string::npos) << text << " " << part;
    if (part.size() > kMostFoldedBytes) continue;
    ASSERT_EQ(contains_folded(text, part),
              absl::AsciiStrToLower(text).find(part) != std::string::npos)
        << text << " " << part;
  }
}

TEST(TextSearch, SeesEveryByteOfATextOfAnyLength) {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    std::string text = any_text("@AZ[`az{", 50, random);
    std::string changed(text.size(), ' ');
    change_ascii_case(text, true, changed.data());
    ASSERT_EQ(changed, absl::AsciiStrToUpper(text));
    change_ascii_case(text, false, changed.data());
    ASSERT_EQ(changed, absl::AsciiStrToLower(text));
    ASSERT_TRUE(is_ascii(text));
    ASSERT_FALSE(is_ascii(text.insert(random() % (text.size() + 1), "\x80")));
  }
}

bool may_match(std::string_view pattern, std::string_view flags, std::string_view text) {
  return translate_regex(pattern, flags).prefilter.may_match(text);
}

TEST(Prefilter, RulesOutATextWithoutTheWordOfAnyBranch) {
  EXPECT_FALSE(may_match("(query|search) .*data", "i", "query dates"));
  EXPECT_FALSE(may_match("cat|dog", "", "cow"));
  EXPECT_FALSE(may_match("a.b", "q", "axb"));
}

TEST(Prefilter, AsksForNothingThatAMatchCanLack) {
  for (const char* pattern : {"abx?c", "abx*c", "abx{0}c", "ab(xyz)?c", "xyz|", "(xyz|a)bc", "a.c",
                              "a(b)c", "ab+c", "[ax][bx]c", "xyz|bc", "(?i)ABC"}) {
    EXPECT_TRUE(may_match(pattern, "", "abc")) << pattern;
  }
  EXPECT_TRUE(may_match("kelvin", "i", "\u212Aelvin"));
}

}  // namespace
}  // namespace pathfinder::query::functions
