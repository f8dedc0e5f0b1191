// Compares our regexes with ICU reading the pattern itself, and tests the work of compiling.

#include "query/functions/regex/regex.hpp"

#include <gmock/gmock.h>
#include <unicode/regex.h>

#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "query/functions/regex/alphabet.hpp"
#include "query/functions/regex/translation.hpp"

namespace pathfinder::query::functions {
namespace {

/// One pattern in both syntaxes.
struct Pattern {
  std::string xpath;
  std::string icu;

  Pattern& operator+=(const Pattern& next) {
    xpath += next.xpath;
    icu += next.icu;
    return *this;
  }
  Pattern& operator+=(const std::string& same) { return *this += Pattern{same, same}; }
};

// Letters with three cases, and of each length in UTF-8. None folds to several, as ICU allows.
const std::vector<std::string> kCharacters = {
    "a", "A", "k",      "K",      "\u212A", "s",          "S",          "\u017F", "n",
    "N", "0", "\u00E9", "\u00C9", "\u2014", "\U00010400", "\U00010428", " ",      "\n"};

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t count) { return random_() % count; }
  template <typename Item>
  Item one_of(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  Pattern alternatives(int depth, bool multiline) {
    Pattern pattern;
    for (std::size_t branches = 1 + below(3); branches > 0; --branches) {
      for (std::size_t pieces = 1 + below(2) * below(3); pieces > 0; --pieces) {
        pattern += piece(depth, multiline);
      }
      if (branches > 1) pattern += "|";
    }
    return pattern;
  }

  std::string text() {
    std::string text;
    for (std::size_t left = below(5); left > 0; --left) text += one_of(kCharacters);
    return text;
  }

 private:
  // Only what cannot match "" is repeated: the two kinds of engine end such loops differently.
  Pattern piece(int depth, bool multiline) {
    Pattern pattern;
    const std::size_t kind = below(depth > 0 ? 16 : 12);
    if (kind == 0) {
      return below(2) == 0 ? Pattern{"^", multiline ? "(?<![^\\n])" : "\\A"}
                           : Pattern{"$", multiline ? "(?![^\\n])" : "\\z"};
    }
    if (kind == 12) {
      pattern += one_of<std::string>({"(?=", "(?!", "(?<=", "(?<!"});
      return (pattern += characters()) += ")";
    }
    if (kind > 12) {
      pattern += below(2) == 0 ? "(" : "(?:";
      return (pattern += alternatives(depth - 1, multiline)) += ")";
    }
    pattern = characters();
    if (below(4) == 0) pattern += one_of<std::string>({"?", "*", "+", "+?", "??", "{2}", "{1,3}"});
    return pattern;
  }

  Pattern characters() {
    Pattern pattern;
    switch (below(6)) {
      case 0:
        return pattern +=
               one_of<std::string>({"[aA]", "[kK]", "[Ss]", "[Nn]", "[a-z]", "[A-N]", "."});
      case 1:
        pattern += below(4) == 0 ? "[^" : "[";
        for (std::size_t left = 1 + below(3); left > 0; --left) pattern += one_of(kCharacters);
        return pattern += "]";
      case 2:
        return one_of<Pattern>({{"\\w", R"([\p{L}\p{M}\p{N}\p{S}])"},
                                {"\\W", R"([\p{P}\p{Z}\p{C}])"},
                                {"\\d", "\\p{Nd}"},
                                {"\\p{Lu}", "(?-i:\\p{Lu})"},
                                {"[a-z-[kn]]", "(?:(?![kn])[a-z])"},
                                {"[\u00C0-\U00010400]", "[\u00C0-\U00010400]"}});
      default:
        return pattern += one_of(kCharacters);
    }
  }

  std::mt19937 random_;
};

using Groups = std::vector<std::string>;

/// The text before the first match, the match, and its groups; nothing if there is no match.
Groups by_us(Regex& regex, std::string_view text) {
  std::vector<std::string_view> groups(regex.group_count() + 1);
  if (!regex.find(text, 0, groups)) return {};
  Groups found{std::string(text.data(), groups[0].data())};
  found.insert(found.end(), groups.begin(), groups.end());
  return found;
}

Groups by_icu(icu::RegexMatcher& matcher, const std::string& text) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString wide = icu::UnicodeString::fromUTF8(text);
  if (!matcher.reset(wide).find()) return {};
  Groups found(matcher.groupCount() + 2);
  wide.tempSubString(0, matcher.start(status)).toUTF8String(found[0]);
  for (int i = 0; i <= matcher.groupCount(); ++i)
    matcher.group(i, status).toUTF8String(found[i + 1]);
  return found;
}

TEST(Regex, MatchesWhatIcuDoes) {
  const char* const more = std::getenv("PATHFINDER_REGEX_CASES");
  const int cases = more != nullptr ? std::stoi(more) : 3000;
  const support::Cancellation cancellation;
  support::MemoryBudget budget;
  RegexCache cache(cancellation, budget);
  Generator generator(1);
  int matches = 0;
  for (int i = 0; i < cases; ++i) {
    const auto flags = generator.one_of<std::string>({"", "", "i", "m", "s", "im"});
    const Pattern pattern = generator.alternatives(2, flags.ends_with('m'));
    UErrorCode status = U_ZERO_ERROR;
    icu::RegexMatcher matcher(
        icu::UnicodeString::fromUTF8(pattern.icu),
        (flags.starts_with('i') ? UREGEX_CASE_INSENSITIVE : 0) | (flags == "s" ? UREGEX_DOTALL : 0),
        status);
    ASSERT_TRUE(U_SUCCESS(status)) << pattern.icu;
    const std::shared_ptr<Regex> regex = cache.get(pattern.xpath, flags);
    for (int texts = 0; texts < 20; ++texts) {
      const std::string text = generator.text();
      const Groups expected = by_icu(matcher, text);
      ASSERT_EQ(by_us(*regex, text), expected) << pattern.xpath << " /" << flags << " on " << text;
      ASSERT_EQ(regex->find(text, 0, {}), !expected.empty()) << pattern.xpath << " on " << text;
      matches += expected.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(matches, 4 * cases);
  EXPECT_LT(matches, 16 * cases);
}

TEST(Regex, CompilingObeysTheCancellation) {
  support::Cancellation cancellation;
  support::MemoryBudget budget;
  cancellation.cancel();
  EXPECT_THROW(RegexCache(cancellation, budget).get("[ -\U0010FFFF]", "i"), support::Cancelled);
}

TEST(Regex, RepeatsAreKeptApart) {
  EXPECT_EQ(translate_regex("a{1,9}a?", "").skeleton, "a{1,9}(?:)a?(?:)");
}

TEST(Regex, ALargeClassIsRepeatedAsAFewRanges) {
  const Translation translation = translate_regex("^\\w{1,255}$", "");
  ASSERT_EQ(translation.classes.size(), 1);
  EXPECT_GT(translation.classes[0].size(), 500);
  EXPECT_LT(Alphabet(translation.classes, {}).compress(translation.classes[0]).size(), 16);
}

}  // namespace
}  // namespace pathfinder::query::functions
