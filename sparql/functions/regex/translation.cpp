#include "sparql/functions/regex/translation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "sparql/functions/regex/character_class.hpp"
#include "sparql/functions/xsd/decimal.hpp"
#include "sparql/functions/xsd/lexical.hpp"
#include "support/byte_size.hpp"
#include "support/error.hpp"

namespace pathfinder::sparql::functions {
namespace {

using xsd::take;

constexpr std::size_t kMaxPatternSize = 64 * support::kKibibyte;
constexpr std::size_t kMaxTranslatedSize = 2 * support::kMebibyte;
constexpr std::size_t kMaxNesting = 500;
constexpr int kMaxCount = 1'000'000;

[[noreturn]] void refuse(std::string_view excess) {
  throw support::InputError(fmt::format("a regular expression {}; split it up", excess));
}

struct Flags {
  /// False if there is an unknown letter.
  bool add(std::string_view letters) {
    const auto has = [&](char letter) { return letters.find(letter) != std::string_view::npos; };
    dot_all |= has('s');
    multiline |= has('m');
    ignore_case |= has('i');
    ignore_space |= has('x');
    quoted |= has('q');
    return letters.find_first_not_of("smixq") == std::string_view::npos;
  }

  bool dot_all = false;
  bool multiline = false;
  bool ignore_case = false;
  bool ignore_space = false;
  bool quoted = false;
};

/// Takes flags written as "(?i)" from the front of a pattern.
void take_inline_flags(std::string_view& pattern, Flags& flags) {
  if (!pattern.starts_with("(?")) return;
  const std::size_t end = pattern.find_first_not_of("smix", 2);
  if (end == 2 || end == std::string_view::npos || pattern[end] != ')') return;
  flags.add(pattern.substr(2, end - 2));
  pattern.remove_prefix(end + 1);
}

/// Space stays only between brackets.
std::string without_space(std::string_view pattern) {
  std::string kept;
  int depth = 0;
  bool escaped = false;
  for (const char c : pattern) {
    if (depth == 0 && xsd::is_space(c)) continue;
    if (!escaped && c == '[') ++depth;
    if (!escaped && c == ']' && depth > 0) --depth;
    escaped = !escaped && c == '\\';
    kept += c;
  }
  return kept;
}

/// Reads a pattern from left to right. Each step returns false if the pattern is malformed.
class Translator {
 public:
  Translator(std::string_view pattern, Flags flags, bool marked_groups)
      : rest_(pattern), flags_(flags) {
    result_.marked_groups = marked_groups;
  }

  std::optional<Translation> run() {
    while (!rest_.empty()) {
      if (flags_.quoted) {
        append_class(take_literal(rest_, flags_.ignore_case), out());
        ++spans_.back().branch;
      } else if (!piece()) {
        return {};
      }
      if (out().size() > kMaxTranslatedSize) refuse("has too many large classes such as \\w");
    }
    result_.span = spans_.front().longest();
    return open_.empty() ? std::optional(result_) : std::nullopt;
  }

  [[nodiscard]] bool saw_back_reference() const noexcept { return saw_back_reference_; }

 private:
  static constexpr std::size_t kNotCapturing = 0;

  /// Of a group as far as it is read.
  struct Span {
    [[nodiscard]] double longest() const noexcept { return std::max(earlier_branches, branch); }

    double earlier_branches = 0;
    double branch = 0;
  };

  std::string& out() { return result_.pattern; }

  bool emit(std::string_view text) {
    out() += text;
    return true;
  }

  bool piece() {
    if (take(rest_, '|')) {
      spans_.back() = {.earlier_branches = spans_.back().longest()};
      return emit("|");
    }
    if (take(rest_, '(')) return open_group();
    piece_span_ = 1;
    if (!atom() || !quantifier()) return false;
    spans_.back().branch += piece_span_;
    return true;
  }

  bool open_group() {
    if (open_.size() == kMaxNesting) {
      refuse(fmt::format("nests groups deeper than the limit of {}", kMaxNesting));
    }
    spans_.emplace_back();
    if (take(rest_, '?')) {
      open_.push_back(kNotCapturing);
      return take(rest_, ':') && emit("(?:");
    }
    open_.push_back(++result_.group_count);
    return emit(result_.marked_groups ? "(()(?:" : "(");
  }

  bool close_group() {
    if (open_.empty()) return false;
    const bool marked = result_.marked_groups && open_.back() != kNotCapturing;
    open_.pop_back();
    piece_span_ = spans_.back().longest();
    spans_.pop_back();
    return emit(marked ? "))" : ")");
  }

  bool atom() {
    if (take(rest_, ')')) return close_group();
    if (take(rest_, '^')) return emit(flags_.multiline ? "(?m:^)" : "(?:\\A)");
    if (take(rest_, '$')) return emit(flags_.multiline ? "(?m:$)" : "(?:\\z)");
    if (take(rest_, '.')) return emit(flags_.dot_all ? "[\\x{0}-\\x{10FFFF}]" : "[^\\n\\r]");
    if (std::string_view("?*+{").find(rest_.front()) != std::string_view::npos) return false;
    if (rest_.size() > 1 && rest_[0] == '\\') {
      if (xsd::is_digit(rest_[1])) return back_reference();
      if (rest_[1] == 'b' || rest_[1] == 'B') return word_boundary();
    }
    const auto characters = take_characters(rest_, flags_.ignore_case);
    if (characters) append_class(*characters, out());
    return characters.has_value();
  }

  /// RE2's `\b` knows only the words of ASCII, and ICU's misses the end of a UTF-8 text.
  bool word_boundary() {
    const bool wanted = rest_[1] == 'b';
    rest_.remove_prefix(2);
    result_.needs_backtracking = true;
    return emit(wanted ? R"((?:(?<=\w)(?!\w)|(?<!\w)(?=\w)))"
                       : R"((?:(?<=\w)(?=\w)|(?<!\w)(?!\w)))");
  }

  /// It has as many digits as name a group, which must be closed by now.
  bool back_reference() {
    std::size_t group = rest_[1] - '0';
    rest_.remove_prefix(2);
    for (; !rest_.empty() && xsd::is_digit(rest_[0]); rest_.remove_prefix(1)) {
      const std::size_t longer = group * 10 + (rest_[0] - '0');
      if (group == 0 || longer > result_.group_count) break;
      group = longer;
    }
    if (group == 0 || group > result_.group_count) return false;
    if (std::find(open_.begin(), open_.end(), group) != open_.end()) return false;
    saw_back_reference_ = result_.needs_backtracking = true;
    return emit(fmt::format("(?{}:\\{}|(?!\\{}))", flags_.ignore_case ? "i" : "", 2 * group - 1,
                            2 * group));
  }

  bool quantifier() {
    if (take(rest_, '{')) {
      if (!counted_quantifier()) return false;
    } else if (rest_.starts_with('?') || rest_.starts_with('*') || rest_.starts_with('+')) {
      out() += rest_.front();
      rest_.remove_prefix(1);
    } else {
      return true;
    }
    return emit(take(rest_, '?') ? "?" : "");
  }

  bool counted_quantifier() {
    const auto least = xsd::Decimal::parse(xsd::take_digits(rest_));
    const auto most = take(rest_, ',') ? xsd::Decimal::parse(xsd::take_digits(rest_)) : least;
    if (!least || !take(rest_, '}') || (most && *most < *least)) return false;
    // RE2 would read a count that it finds too long as plain text.
    if (most.value_or(*least) > xsd::Decimal(kMaxCount)) {
      refuse(fmt::format("repeats more often than the limit of {}", kMaxCount));
    }
    piece_span_ *= std::max(most.value_or(*least).to_double(), 1.0);
    return emit(fmt::format("{{{},{}}}", least->to_string(), most ? most->to_string() : ""));
  }

  std::string_view rest_;
  Flags flags_;
  Translation result_;
  std::vector<std::size_t> open_;    ///< the numbers of the groups that are open
  std::vector<Span> spans_{Span{}};  ///< of the whole pattern, then of those groups
  double piece_span_ = 0;
  bool saw_back_reference_ = false;
};

}  // namespace

std::optional<Translation> translate_regex(std::string_view pattern,
                                           std::string_view flag_letters) {
  if (pattern.size() > kMaxPatternSize) {
    refuse(fmt::format("is longer than the limit of {} bytes", kMaxPatternSize));
  }
  Flags flags;
  if (!flags.add(flag_letters)) return {};
  if (!flags.quoted) take_inline_flags(pattern, flags);
  const std::string source =
      flags.ignore_space && !flags.quoted ? without_space(pattern) : std::string(pattern);

  Translator plain(source, flags, false);
  std::optional<Translation> translation = plain.run();
  if (!translation || !plain.saw_back_reference()) return translation;
  return Translator(source, flags, true).run();
}

}  // namespace pathfinder::sparql::functions
