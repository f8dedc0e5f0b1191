// The literals that an id holds itself. Stores of each format have test_store_formats.py.

#include "rdf_store/inline_value.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <cstdlib>
#include <ctime>
#include <map>
#include <random>
#include <string>
#include <tuple>
#include <vector>

#include "rdf_store/format.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::rdf_store {
namespace {

using Kind = InlineKind;

std::string typed(const std::string& lexical, const std::string& type) {
  return to_text(Term::literal(lexical, std::string(vocabulary::kXsd) + type));
}

TermId id_of(const std::string& lexical, const std::string& type) {
  return inline_id(typed(lexical, type), kFormatVersion).value_or(kNoTerm);
}

std::string text_of(TermId id) {
  std::string text;
  append_inline_text(id, text);
  return text;
}

/// Makes literals in and around the forms that are inline. One in three has a typing error.
class RandomLiterals {
 public:
  std::string next() {
    switch (below(8)) {
      case 0:
        return typed(mistype(sign() + digits(19)), "integer");
      case 1:
        return typed(mistype(pick({"true", "false", "0", "1"})), "boolean");
      case 2:
        return typed(mistype(numeral()), "decimal");
      case 3:
        return typed(mistype(numeral() + pick({"", "", "e0", "E0", "e1"})), "double");
      case 4:
        return typed(mistype(full_double()), "double");
      case 5:
        return typed(mistype(day() + pick({"", "", "", "Z"})), "date");
      default:
        return typed(mistype(day() + time() + pick({"", "Z", "", "Z", "+00:00"})), "dateTime");
    }
  }

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }
  std::string pick(const std::vector<std::string>& choices) {
    return choices[below(choices.size())];
  }
  std::string sign() { return pick({"", "", "", "-", "-", "+"}); }

  /// Rich in zeros, so that one value comes in several spellings.
  std::string digits(std::size_t most) {
    std::string text(1 + below(1 + below(most)), '0');
    for (char& digit : text) digit = "0000123456789"[below(13)];
    return text;
  }
  std::string fraction(std::size_t most) { return below(4) == 0 ? "" : "." + digits(most); }
  std::string numeral() { return sign() + digits(12) + fraction(10); }

  std::string full_double() {
    const int power = static_cast<int>(below(80)) - 30;
    const double value = std::ldexp(static_cast<double>(random_() >> 11), power - 53);
    if (below(2) == 0) return sign() + fmt::format("{}", value);
    return sign() + fmt::format("{}.{}E{}", below(10), digits(17), power / 3);
  }

  std::string day() {
    const std::size_t year = below(2) == 0 ? 1968 + below(4) : below(10'100);
    return fmt::format("{:04}-{:02}-{:02}", year, below(14), below(33));
  }
  std::string time() {
    const std::string clock = fmt::format("T{:02}:{:02}:{:02}", below(25), below(61), below(61));
    return (below(2) == 0 ? clock : "T00:00:00") + fraction(5);
  }

  std::string mistype(std::string text) {
    if (below(3) != 0) return text;
    const std::string wrong = pick({"", "0", "9", ".", "-", "+", "e", "E", "Z", ":", " ", "\""});
    const std::size_t place = below(text.size() + 1);
    return text.replace(place, below(2), wrong);
  }

  std::mt19937_64 random_{1};
};

/// The texts that are inline among many random ones.
const std::multimap<TermId, std::string>& samples() {
  static const auto kSamples = [] {
    std::multimap<TermId, std::string> found;
    RandomLiterals literals;
    for (int i = 0; i < 200'000; ++i) {
      const std::string text = literals.next();
      if (const auto id = inline_id(text, kFormatVersion)) found.emplace(*id, text);
    }
    return found;
  }();
  return kSamples;
}

/// By the C library.
std::int64_t milliseconds_since_1970(const std::string& lexical) {
  const auto field = [&](std::size_t first, std::size_t size) {
    return first < lexical.size() ? std::stoi(lexical.substr(first, size)) : 0;
  };
  std::tm time{};
  time.tm_year = field(0, 4) - 1900;
  time.tm_mon = field(5, 2) - 1;
  time.tm_mday = field(8, 2);
  time.tm_hour = field(11, 2);
  time.tm_min = field(14, 2);
  const double seconds = lexical.size() > 17 ? std::stod(lexical.substr(17)) : 0;
  return timegm(&time) * 1000 + std::llround(seconds * 1000);
}

/// What a text says, in the units of `value_in`. A long double holds every inline integer.
long double value_written(Kind kind, const std::string& lexical) {
  if (kind == Kind::kBoolean) return lexical == "true" ? 1 : 0;
  if (kind == Kind::kInteger) return std::stoll(lexical);
  if (kind == Kind::kDecimal) return std::llround(std::stold(lexical) * kFixedPointOne);
  if (is_double(kind)) return std::stod(lexical);
  return milliseconds_since_1970(lexical);
}

long double value_in(TermId id) {
  const Kind kind = inline_kind(id);
  if (kind == Kind::kBoolean) return id == boolean_id(true) ? 1 : 0;
  if (kind == Kind::kInteger) return integer_value(id);
  if (kind == Kind::kDecimal) return fixed_point_value(id);
  if (is_double(kind)) return double_value(id);
  return kind == Kind::kDate ? date_value(id) * kMillisecondsPerDay : date_time_value(id);
}

// It follows that two texts never share an id.
TEST(InlineValue, ComesBackByteForByte) {
  std::map<Kind, int> met;
  for (const auto& [id, text] : samples()) {
    ASSERT_EQ(text_of(id), text);
    ++met[inline_kind(id)];
  }
  EXPECT_EQ(met.size(), kInlineKinds);
  for (const auto& [kind, count] : met) EXPECT_GT(count, 500) << static_cast<int>(kind);
}

TEST(InlineValue, LiesInTheRangeOfItsKindAndFitsABlock) {
  for (const auto& [id, text] : samples()) {
    ASSERT_TRUE(ids_of(inline_kind(id)).contains(id)) << text;
    ASSERT_TRUE(is_inline(id, kFormatVersion)) << text;
    ASSERT_EQ(bits_of(id) >> 62, 0U) << text;
  }
  for (std::size_t number = 0; number < kInlineKinds; ++number) {
    const auto kind = static_cast<Kind>(number);
    EXPECT_EQ(inline_kind(ids_of(kind).first), kind);
    EXPECT_EQ(inline_kind(ids_of(kind).last), kind);
  }
}

TEST(InlineValue, HasTheValueThatWasWritten) {
  for (const auto& [id, text] : samples()) {
    ASSERT_EQ(value_in(id), value_written(inline_kind(id), from_text(text).value)) << text;
  }
}

TEST(InlineValue, IdsOfAKindSortAsTheirValues) {
  for (auto low = samples().begin(), high = std::next(low); high != samples().end(); low = high++) {
    const Kind kind = inline_kind(low->first);
    if (kind != inline_kind(high->first)) continue;
    const long double low_value = value_written(kind, from_text(low->second).value);
    const long double high_value = value_written(kind, from_text(high->second).value);
    const bool only_spelling_differs =
        (bits_of(low->first) ^ bits_of(high->first)) >> spelling_bits(kind) == 0;
    ASSERT_TRUE(only_spelling_differs ? low_value == high_value : low_value < high_value)
        << low->second << " before " << high->second;
  }
}

TEST(InlineValue, FormatOneHasOnlyIntegersAndBooleans) {
  for (const auto& [id, text] : samples()) {
    const bool is_old = inline_kind(id) == Kind::kInteger || inline_kind(id) == Kind::kBoolean;
    ASSERT_EQ(inline_id(text, 1), is_old ? std::optional(id) : std::nullopt) << text;
    ASSERT_EQ(is_inline(id, 1), is_old) << text;
  }
}

TEST(InlineValue, EachKindReachesItsLimits) {
  const std::tuple<std::string, Kind, std::vector<std::string>> cases[] = {
      {"integer", Kind::kInteger, {"0", "-576460752303423488", "576460752303423487"}},
      {"decimal",
       Kind::kDecimal,
       {"0", "0.0", "1.50", "-0.0000001", "900719924.9999999", "-900719924.9999999"}},
      {"double", Kind::kPlainDouble, {"0", "1", "1.0", "-900719924.9999999"}},
      {"double", Kind::kSuffixedDouble, {"1e0", "0.0e0", "-2.50e0"}},
      {"double",
       Kind::kDouble,
       {"0.0E0", "1.0E0", "-1.25E-3", "0.30000000000000004", "900719925", "1099511627775.9999",
        "5.960464477539064E-8", "-0.00000005960464477539064"}},
      {"date", Kind::kDate, {"0000-01-01", "0000-02-29", "2000-02-29", "9999-12-31"}},
      {"dateTime", Kind::kUtcDateTime, {"0000-01-01T00:00:00Z", "9999-12-31T23:59:59.999Z"}},
      {"dateTime", Kind::kLocalDateTime, {"1969-12-31T23:59:59.9", "1970-01-01T00:00:00.000"}}};
  for (const auto& [type, kind, lexicals] : cases) {
    for (const std::string& lexical : lexicals) {
      ASSERT_EQ(inline_kind(id_of(lexical, type)), kind) << lexical;
      EXPECT_EQ(text_of(id_of(lexical, type)), typed(lexical, type));
    }
  }
}

TEST(InlineValue, NearMissesAreLeftToTheDictionary) {
  const std::pair<std::string, std::vector<std::string>> cases[] = {
      {"integer", {"", "-", "-0", "+1", "01", "1.0", "576460752303423488", "-576460752303423489"}},
      {"boolean", {"", "1", "TRUE"}},
      {"decimal",
       {"", "-", ".", "-0", "-0.0", "+1.0", "1.", ".5", "01.5", " 1.5", "1.5.0", "1e0",
        "0.00000001", "900719925", "-900719925", "99999999999999999999"}},
      {"double", {"", "e0", "-0.0", "-0e0", "-0.0E0", "+1.0", "1.", "01.5", "INF", "-INF", "NaN"}},
      {"double", {"inf", "nan", "1E0", "1.0e1", "1.0E+1", "1.0E01", "1.50E0", "0x10", "1.0E400"}},
      {"double", {"1099511627776", "5.960464477539063E-8", "0.10000000000000001", "4.9E-324"}},
      {"date",
       {"", "2021-02-29", "1900-02-29", "2021-00-01", "2021-13-01", "2021-04-31", "2021-1-01",
        "2021-01-01Z", "2021-01-01+01:00", "-0001-01-01", "10000-01-01", "2021-01-01T00:00:00"}},
      {"dateTime",
       {"", "Z", "2021-01-01", "2021-01-01T24:00:00", "2021-01-01T00:60:00", "2021-01-01T23:59:60",
        "2021-02-29T00:00:00", "2021-01-01T00:00:00.", "2021-01-01T00:00:00.0000",
        "2021-01-01T00:00:00+00:00", "2021-01-01T00:00:00ZZ", "2021-01-01 00:00:00"}},
      {"time", {"24:00:00", "12:00:00"}},
      {"float", {"1.5"}},
      {"int", {"1"}}};
  for (const auto& [type, lexicals] : cases) {
    for (const std::string& lexical : lexicals) {
      EXPECT_EQ(id_of(lexical, type), kNoTerm) << typed(lexical, type);
    }
  }
  for (const std::string& text : {std::string(), std::string("\"1.5\""), std::string("<urn:a>"),
                                  to_text(Term::literal(typed("1", "integer"), "urn:t"))}) {
    EXPECT_EQ(inline_id(text, kFormatVersion), std::nullopt) << text;
  }
}

// Stores hold these numbers, so they can never change.
TEST(InlineValue, HasTheDocumentedLayout) {
  constexpr std::uint64_t kOne = 1;
  const auto mixed = [](std::uint64_t kind, std::uint64_t rest) {
    return TermId{2 * (kOne << 60) + (kind << 57) + rest};
  };
  const std::uint64_t one_and_a_half = ((kOne << 53) + 15'000'000) << 3;
  EXPECT_EQ(id_of("-1", "integer"), TermId{(kOne << 60) + (kOne << 59) - 1});
  EXPECT_EQ(id_of("true", "boolean"), mixed(0, 1));
  EXPECT_EQ(id_of("1.50", "decimal"), mixed(1, one_and_a_half + 2));
  EXPECT_EQ(id_of("1.5", "double"), mixed(2, one_and_a_half + 1));
  EXPECT_EQ(id_of("1.5e0", "double"), mixed(3, one_and_a_half + 1));
  EXPECT_EQ(id_of("0001-01-01", "date"), mixed(4, 366));
  EXPECT_EQ(id_of("0000-01-01T00:00:01.5Z", "dateTime"), mixed(5, (1500 << 2) + 1));
  EXPECT_EQ(id_of("0000-01-01T00:00:01", "dateTime"), mixed(6, 1000 << 2));
  EXPECT_EQ(id_of("1.0E0", "double"),
            TermId{3 * (kOne << 60) + (((kOne << 58) + 24 * (kOne << 52)) << 1) + 1});
}

TEST(InlineValueDeathTest, AnIdOfTheDictionaryHasNoInlineText) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(text_of(TermId{1}), "pathfinder has a bug");
}

}  // namespace
}  // namespace pathfinder::rdf_store
