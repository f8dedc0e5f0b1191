#include "query/functions/regex/regex.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>
#include <re2/re2.h>
#include <unicode/regex.h>
#include <unicode/utext.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "query/functions/regex/alphabet.hpp"
#include "query/functions/regex/translation.hpp"
#include "support/byte_size.hpp"
#include "support/c_library.hpp"
#include "support/error.hpp"

namespace pathfinder::query::functions {
namespace {

constexpr std::size_t kCachedRegexes = 64;
constexpr std::size_t kMaxBacktrackingMemory = 256 * support::kMebibyte;

/// RE2 builds its automaton as it matches, within a set amount of memory. All of that is charged,
/// so it is set by the size of the pattern's program.
constexpr std::size_t kLeastMemory = 96 * support::kKibibyte;
constexpr std::size_t kMostMemory = 8 * support::kMebibyte;
constexpr std::size_t kMemoryPerInstruction = 768;

/// A class with more ranges takes RE2 longer to compile than most texts take to compress.
constexpr std::size_t kMostPlainRanges = 16;

class LinearRegex final : public Regex {
 public:
  LinearRegex(const Translation& translation, const support::Cancellation& cancellation,
              support::MemoryBudget& budget)
      : prefilter_(translation.prefilter),
        cancellation_(cancellation),
        reservation_(budget),
        buffer_(&budget) {
    const std::string pattern = spell(translation);
    compile(pattern, kLeastMemory);
    const bool is_small = ok();
    if (!is_small) compile(pattern, kMostMemory);
    if (!ok()) return;
    const std::size_t memory = is_small ? std::clamp(kMemoryPerInstruction * regex_->ProgramSize(),
                                                     kLeastMemory, kMostMemory)
                                        : kMostMemory;
    reservation_.resize(memory);
    if (is_small && memory > kLeastMemory) compile(pattern, memory);
  }

  /// False if the automaton would be too large.
  [[nodiscard]] bool ok() const { return regex_->ok(); }

  /// `find` does this for a text that it reads from the start.
  void start_on(std::string_view text) {
    searched_ = alphabet_ ? alphabet_->compress(text, buffer_) : text;
  }

  bool find(std::string_view text, std::size_t from, std::span<std::string_view> groups) override {
    cancellation_.check();
    if (from == 0 && !prefilter_.may_match(text)) return false;
    if (from == 0) start_on(text);
    pieces_.resize(groups.size());
    if (!regex_->Match({searched_.data(), searched_.size()}, from, text.size(), RE2::UNANCHORED,
                       pieces_.data(), static_cast<int>(pieces_.size()))) {
      return false;
    }
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const re2::StringPiece piece = pieces_[i];
      groups[i] =
          piece.data() == nullptr ? "" : text.substr(piece.data() - searched_.data(), piece.size());
    }
    return true;
  }

  [[nodiscard]] std::size_t group_count() const noexcept override {
    return regex_->NumberOfCapturingGroups();
  }

 private:
  std::string spell(const Translation& translation) {
    const auto is_large = [](const CharacterClass& each) { return each.size() > kMostPlainRanges; };
    if (std::ranges::none_of(translation.classes, is_large)) {
      return translation.spell(translation.classes);
    }
    alphabet_.emplace(translation.classes, cancellation_);
    std::vector<CharacterClass> compressed;
    compressed.reserve(translation.classes.size());
    for (const CharacterClass& each : translation.classes) {
      compressed.push_back(alphabet_->compress(each));
    }
    return translation.spell(compressed);
  }

  void compile(const std::string& pattern, std::size_t memory) {
    cancellation_.check();
    RE2::Options options(RE2::Quiet);
    options.set_max_mem(static_cast<std::int64_t>(memory));
    regex_.emplace(pattern, options);
  }

  Prefilter prefilter_;
  std::optional<RE2> regex_;
  const support::Cancellation& cancellation_;
  support::Reservation reservation_;
  std::optional<Alphabet> alphabet_;
  std::pmr::string buffer_;
  std::string_view searched_;  ///< the last text, compressed
  std::vector<re2::StringPiece> pieces_;
};

class BacktrackingRegex final : public Regex {
 public:
  BacktrackingRegex(const Translation& translation, const support::Cancellation& cancellation,
                    support::MemoryBudget& budget)
      : group_count_(translation.group_count),
        marked_groups_(translation.marked_groups),
        cancellation_(cancellation),
        reservation_(budget) {
    const std::string pattern = absl::StrReplaceAll(
        translation.spell(translation.classes), {{std::string(kStartOfLine), "(?:(?<![^\\n]))"}});
    reservation_.resize(kLeastMemory + 4 * pattern.size());
    cancellation.check();
    UErrorCode status = U_ZERO_ERROR;
    matcher_ = std::make_unique<icu::RegexMatcher>(icu::UnicodeString::fromUTF8(pattern),
                                                   UREGEX_UNIX_LINES, status);
    if (status == U_REGEX_LOOK_BEHIND_LIMIT) {
      throw MalformedRegex("a look-behind has no greatest length; write {0,20} in it, not *");
    }
    // A limit of 0 would be none.
    const std::size_t stack =
        std::clamp(budget.available() / 8, kLeastMemory, kMaxBacktrackingMemory);
    matcher_->setStackLimit(static_cast<std::int32_t>(stack), status);
    matcher_->setMatchCallback(may_go_on<std::int32_t>, this, status);
    matcher_->setFindProgressCallback(may_go_on<std::int64_t>, this, status);
    if (U_FAILURE(status)) {
      throw support::InputError(fmt::format(
          "a regular expression is too complex to compile ({}); split it up", u_errorName(status)));
    }
  }

  bool find(std::string_view text, std::size_t from, std::span<std::string_view> groups) override {
    UErrorCode status = U_ZERO_ERROR;
    // Over UTF-8, ICU's positions are byte offsets.
    const icu::LocalUTextPointer input(
        utext_openUTF8(nullptr, text.data(), static_cast<std::int64_t>(text.size()), &status));
    const bool found =
        matcher_->reset(input.getAlias()).find(static_cast<std::int64_t>(from), status);
    guard_.rethrow();
    cancellation_.check();
    if (U_FAILURE(status)) {
      throw support::LimitError(support::LimitError::Resource::kMemory,
                                "a regular expression ran out of memory for backtracking");
    }
    for (std::size_t i = 0; found && i < groups.size(); ++i) {
      const auto group = static_cast<std::int32_t>(marked_groups_ && i > 0 ? 2 * i - 1 : i);
      const std::int64_t start = matcher_->start64(group, status);
      groups[i] = start < 0 ? "" : text.substr(start, matcher_->end64(group, status) - start);
    }
    return found;
  }

  [[nodiscard]] std::size_t group_count() const noexcept override { return group_count_; }

 private:
  template <typename Progress>
  static UBool may_go_on(const void* handle, Progress /*progress*/) {
    const auto& self = *static_cast<const BacktrackingRegex*>(handle);
    return static_cast<UBool>(self.guard_.run([&] { self.cancellation_.check(); }));
  }

  std::size_t group_count_;
  bool marked_groups_;
  const support::Cancellation& cancellation_;
  support::Reservation reservation_;
  mutable support::CallbackGuard guard_;
  std::unique_ptr<icu::RegexMatcher> matcher_;
};

/// One match of RE2 cannot be interrupted, and for a pattern such as `.*a.{900}b` it takes a step
/// for each atom at each byte. Where that could be too many, ICU matches instead.
class WideRegex final : public Regex {
 public:
  static constexpr double kLeastSpan = 64;

  WideRegex(std::shared_ptr<LinearRegex> linear, Translation translation,
            const support::Cancellation& cancellation, support::MemoryBudget& budget)
      : linear_(std::move(linear)),
        translation_(std::move(translation)),
        cancellation_(cancellation),
        budget_(budget) {}

  bool find(std::string_view text, std::size_t from, std::span<std::string_view> groups) override {
    if (translation_.span * static_cast<double>(text.size() - from) <= kMostSteps) {
      return linear_->find(text, from, groups);
    }
    if (from == 0) linear_->start_on(text);  // it takes over when little is left
    if (!backtracking_) backtracking_.emplace(translation_, cancellation_, budget_);
    return backtracking_->find(text, from, groups);
  }

  [[nodiscard]] std::size_t group_count() const noexcept override { return linear_->group_count(); }

 private:
  static constexpr double kMostSteps = 30e6;  // under a second

  std::shared_ptr<LinearRegex> linear_;
  std::optional<BacktrackingRegex> backtracking_;
  Translation translation_;
  const support::Cancellation& cancellation_;
  support::MemoryBudget& budget_;
};

std::shared_ptr<Regex> compile(const Translation& translation,
                               const support::Cancellation& cancellation,
                               support::MemoryBudget& budget) {
  if (!translation.needs_backtracking) {
    auto linear = std::make_shared<LinearRegex>(translation, cancellation, budget);
    if (linear->ok() && translation.span < WideRegex::kLeastSpan) return linear;
    if (linear->ok()) return std::make_shared<WideRegex>(linear, translation, cancellation, budget);
  }
  return std::make_shared<BacktrackingRegex>(translation, cancellation, budget);
}

}  // namespace

std::shared_ptr<Regex> RegexCache::get(std::string_view pattern, std::string_view flags) {
  std::pair<std::string, std::string> key(pattern, flags);
  if (const auto entry = regexes_.find(key); entry != regexes_.end()) return entry->second;
  const Translation translation = translate_regex(pattern, flags, cancellation_);
  const bool short_of_memory = budget_.available() / kMostMemory <= regexes_.size();
  if (short_of_memory || regexes_.size() == kCachedRegexes) regexes_.clear();
  return regexes_[std::move(key)] = compile(translation, cancellation_, budget_);
}

}  // namespace pathfinder::query::functions
