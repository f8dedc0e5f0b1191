#include "query/functions/regex/translation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "query/functions/xsd/decimal.hpp"
#include "query/functions/xsd/lexical.hpp"
#include "support/byte_size.hpp"
#include "support/error.hpp"

namespace pathfinder::query::functions {
namespace {

using xsd::take;

constexpr std::size_t kMaxPatternSize = 64 * support::kKibibyte;
/// Of all classes together; `\w` has about 800.
constexpr std::size_t kMaxRanges = 200'000;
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

/// Reads a pattern from left to right.
class Translator {
 public:
  Translator(std::string_view pattern, Flags flags, bool marked_groups,
             const support::Cancellation& cancellation)
      : rest_(pattern), flags_(flags), cancellation_(cancellation) {
    result_.marked_groups = marked_groups;
  }

  Translation run() {
    while (!rest_.empty()) {
      cancellation_.check();
      if (flags_.quoted) {
        character(take_literal(rest_, flags_.ignore_case));
        ++groups_.back().branch;
      } else {
        piece();
      }
    }
    if (groups_.size() > 1) throw MalformedRegex("a ( is not closed");
    result_.span = groups_.front().longest();
    return std::move(result_);
  }

  [[nodiscard]] bool saw_back_reference() const noexcept { return saw_back_reference_; }

 private:
  /// A group as far as it is read.
  struct Group {
    [[nodiscard]] double longest() const noexcept { return std::max(earlier_branches, branch); }

    std::size_t number = 0;  ///< 0 unless it captures
    std::string_view end = ")";
    double earlier_branches = 0;  ///< these two are spans
    double branch = 0;
    Flags outer_flags{};
  };

  /// For all but a character.
  void emit(std::string_view text) {
    result_.skeleton += text;
    result_.prefilter.add_gap();
  }

  void emit(CharacterClass characters) {
    ranges_ += characters.size();
    if (ranges_ > kMaxRanges) refuse("has too many large classes such as \\w");
    if (characters.empty() || characters.back().last < 0x80) {
      return append_class(characters, result_.skeleton);
    }
    const auto [entry, is_new] = class_indexes_.try_emplace(characters, result_.classes.size());
    if (is_new) result_.classes.push_back(std::move(characters));
    result_.gaps.push_back({result_.skeleton.size(), entry->second});
  }

  /// Emits an atom that matches one character. `rest_` starts right after it.
  void character(CharacterClass characters) {
    const bool once = flags_.quoted || rest_.substr(0, 1).find_first_of("?*+{") != 0;
    if (once && groups_.size() == 1) {
      result_.prefilter.add_character(characters);
    } else {
      result_.prefilter.add_gap();
    }
    emit(std::move(characters));
  }

  void piece() {
    if (take(rest_, '|')) return next_branch();
    if (take(rest_, '(')) {
      const Flags outer = flags_;
      const char after_flags = take_flags();
      if (after_flags == ')') return;  // they last until the group around them ends
      open_group(after_flags == ':');
      groups_.back().outer_flags = outer;
      return;
    }
    piece_span_ = 1;
    atom();
    quantifier();
    groups_.back().branch += piece_span_;
  }

  /// RE2 merges neighbouring branches that come down to one character, and Debian's gets the cases
  /// of letters wrong as it does so (its issue 467). An empty group keeps a branch out of that.
  void next_branch() {
    Group& group = groups_.back();
    group.earlier_branches = group.longest();
    group.branch = 0;
    if (groups_.size() == 1) result_.prefilter.start_branch();
    emit("(?:)|");
  }

  /// Takes the flags of "?i)" or "?-i:", and gives the character after them; else 0.
  char take_flags() {
    const std::size_t end = rest_.find_first_not_of("ism-", 1);
    if (!rest_.starts_with('?') || end == std::string_view::npos) return 0;
    const char last = rest_[end];
    if ((last != ')' && last != ':') || std::ranges::count(rest_.substr(0, end), '-') > 1) return 0;
    bool is_on = true;
    for (const char flag : rest_.substr(1, end - 1)) {
      is_on = is_on && flag != '-';
      if (flag == 'i') flags_.ignore_case = is_on;
      if (flag == 's') flags_.dot_all = is_on;
      if (flag == 'm') flags_.multiline = is_on;
    }
    rest_.remove_prefix(end + 1);
    return last;
  }

  void open_group(bool is_plain) {
    if (groups_.size() > kMaxNesting) {
      refuse(fmt::format("nests groups deeper than the limit of {}", kMaxNesting));
    }
    if (is_plain) {
      groups_.emplace_back();
      return emit("(?:");
    }
    if (!take(rest_, '?')) {
      groups_.push_back({++result_.group_count, result_.marked_groups ? "))" : ")"});
      return emit(result_.marked_groups ? "(()(?:" : "(");
    }
    for (const std::string_view look : {"=", "!", "<=", "<!"}) {
      if (!rest_.starts_with(look)) continue;
      rest_.remove_prefix(look.size());
      result_.needs_backtracking = true;
      groups_.push_back({.end = "))"});  // ICU repeats a look-around only inside a group
      return emit(fmt::format("(?:(?{}", look));
    }
    throw MalformedRegex("(? must go on with one of : = ! <= <!");
  }

  void close_group() {
    if (groups_.size() == 1) throw MalformedRegex("a ) closes no group");
    piece_span_ = groups_.back().longest();
    emit(groups_.back().end);
    flags_ = groups_.back().outer_flags;
    groups_.pop_back();
  }

  void atom() {
    if (take(rest_, ')')) return close_group();
    if (take(rest_, '^')) return emit(flags_.multiline ? kStartOfLine : "(?:\\A)");
    if (take(rest_, '$')) return emit(flags_.multiline ? "(?m:$)" : "(?:\\z)");
    if (take(rest_, '.')) return emit(flags_.dot_all ? "[\\x{0}-\\x{10FFFF}]" : "[^\\n\\r]");
    if (std::string_view("?*+{").find(rest_.front()) != std::string_view::npos) {
      throw MalformedRegex(fmt::format("a {} has nothing before it to repeat", rest_.front()));
    }
    if (rest_.size() > 1 && rest_[0] == '\\') {
      if (xsd::is_digit(rest_[1])) return back_reference();
      if (rest_[1] == 'b' || rest_[1] == 'B') return word_boundary();
    }
    character(take_characters(rest_, flags_.ignore_case, cancellation_));
  }

  /// RE2's `\b` knows only the words of ASCII, and ICU's misses the end of a UTF-8 text.
  void word_boundary() {
    const bool wanted = rest_[1] == 'b';
    rest_.remove_prefix(2);
    result_.needs_backtracking = true;
    emit(wanted ? R"((?:(?<=\w)(?!\w)|(?<!\w)(?=\w)))" : R"((?:(?<=\w)(?=\w)|(?<!\w)(?!\w)))");
  }

  /// It has as many digits as name a group, which must be closed by now.
  void back_reference() {
    std::size_t group = rest_[1] - '0';
    rest_.remove_prefix(2);
    for (; !rest_.empty() && xsd::is_digit(rest_[0]); rest_.remove_prefix(1)) {
      const std::size_t longer = group * 10 + (rest_[0] - '0');
      if (group == 0 || longer > result_.group_count) break;
      group = longer;
    }
    if (group > result_.group_count || std::ranges::count(groups_, group, &Group::number) > 0) {
      throw MalformedRegex(fmt::format("\\{} names no group that is closed before it", group));
    }
    saw_back_reference_ = result_.needs_backtracking = true;
    emit(fmt::format("(?{}:\\{}|(?!\\{}))", flags_.ignore_case ? "i" : "", 2 * group - 1,
                     2 * group));
  }

  void quantifier() {
    if (take(rest_, '{')) {
      counted_quantifier();
    } else if (rest_.starts_with('?') || rest_.starts_with('*') || rest_.starts_with('+')) {
      emit(rest_.substr(0, 1));
      rest_.remove_prefix(1);
    } else {
      return;
    }
    if (take(rest_, '?')) emit("?");
    // RE2 would join a run of like repeats into one, which it compiles in quadratic time.
    emit("(?:)");
  }

  void counted_quantifier() {
    const auto least = xsd::Decimal::parse(xsd::take_digits(rest_));
    const auto most = take(rest_, ',') ? xsd::Decimal::parse(xsd::take_digits(rest_)) : least;
    if (!least || !take(rest_, '}') || (most && *most < *least)) {
      throw MalformedRegex("a { starts no count such as {2}, {2,} or {2,5}");
    }
    // RE2 would read a count that it finds too long as plain text.
    if (most.value_or(*least) > xsd::Decimal(kMaxCount)) {
      refuse(fmt::format("repeats more often than the limit of {}", kMaxCount));
    }
    piece_span_ *= std::max(most.value_or(*least).to_double(), 1.0);
    emit(fmt::format("{{{},{}}}", least->to_string(), most ? most->to_string() : ""));
  }

  std::string_view rest_;
  Flags flags_;
  const support::Cancellation& cancellation_;
  Translation result_;
  std::map<CharacterClass, std::size_t> class_indexes_;
  std::size_t ranges_ = 0;
  std::vector<Group> groups_{Group{}};  ///< the whole pattern, then the groups that are open
  double piece_span_ = 0;
  bool saw_back_reference_ = false;
};

}  // namespace

std::string Translation::spell(std::span<const CharacterClass> stand_ins) const {
  std::string pattern;
  std::size_t copied = 0;
  for (const Gap& gap : gaps) {
    pattern.append(skeleton, copied, gap.offset - copied);
    append_class(stand_ins[gap.class_index], pattern);
    copied = gap.offset;
  }
  return pattern.append(skeleton, copied);
}

void check_regex_size(std::string_view pattern) {
  if (pattern.size() > kMaxPatternSize) {
    refuse(fmt::format("is longer than the limit of {} bytes", kMaxPatternSize));
  }
}

Translation translate_regex(std::string_view pattern, std::string_view flag_letters,
                            const support::Cancellation& cancellation) {
  check_regex_size(pattern);
  Flags flags;
  if (!flags.add(flag_letters)) throw MalformedRegex("its flags are not among s, m, i, x and q");
  if (!flags.quoted) take_inline_flags(pattern, flags);
  const std::string source =
      flags.ignore_space && !flags.quoted ? without_space(pattern) : std::string(pattern);

  Translator plain(source, flags, false, cancellation);
  Translation translation = plain.run();
  if (!plain.saw_back_reference()) return translation;
  return Translator(source, flags, true, cancellation).run();
}

}  // namespace pathfinder::query::functions
