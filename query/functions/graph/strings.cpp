// The functions on strings that SPARQL lacks, or has with another meaning. Positions count code
// points from 0. An argument of a wrong type gives null, as the translator has it checked where
// that is an error.

#include <fmt/core.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include <algorithm>

#include "query/functions/builtins/table.hpp"
#include "query/functions/graph/scalars.hpp"
#include "query/functions/graph/type_error.hpp"
#include "query/functions/regex/character_class.hpp"
#include "query/functions/regex/java_syntax.hpp"
#include "query/functions/text_search.hpp"
#include "support/byte_size.hpp"
#include "support/spelling.hpp"
#include "support/utf8.hpp"

namespace pathfinder::query::functions {
namespace {

using algebra::graph_function;

constexpr std::size_t kNowhere = std::string_view::npos;

Function substring_test(std::string_view name, bool (*test)(std::string_view, std::string_view)) {
  return {graph_function(name), 2, 2, [test](Call& call) {
            const Value& text = call.value(0);
            const Value& part = call.value(1);
            if (!text.is_string() || !part.is_string()) return kError;
            return boolean(test(text.lexical(), part.lexical()));
          }};
}

/// `=~`. The pattern is mostly the same for every row.
class MatchesWhole {
 public:
  Operand operator()(Call& call) {
    const Value& text = call.value(0);
    const Value& pattern = call.value(1);
    if (!pattern.is_string()) return kError;
    if (!regex_ || pattern.lexical() != pattern_) compile(call, pattern.lexical());
    return text.is_string() ? boolean(regex_->find(text.lexical(), 0, {})) : kError;
  }

 private:
  void compile(Call& call, std::string_view pattern) {
    try {
      regex_ = call.context().regexes.get(whole_match_of_java_regex(pattern), "");
      pattern_ = pattern;
    } catch (const MalformedRegex& fault) {
      call.fail(fmt::format("the regular expression '{}' does not compile: {}",
                            support::excerpt(pattern), fault.what()),
                R"(write \\ before a character that is meant as itself, and .* for any text)");
    }
  }

  std::string pattern_;
  std::shared_ptr<Regex> regex_;
};

/// Empty for null.
std::optional<std::size_t> count_argument(Call& call, std::size_t index) {
  const std::optional<std::int64_t> count = integer_argument(call, index);
  if (count && *count < 0) {
    call.fail("a position or a length in a string is negative",
              "count from 0 at its start, or use right() for its end");
  }
  return count;
}

Operand substring(Call& call) {
  const Value& source = call.value(0);
  const std::optional<std::size_t> start = count_argument(call, 1);
  const std::optional<std::size_t> length = call.size() == 3 ? count_argument(call, 2) : kNowhere;
  if (!source.is_string() || !start || !length) return kError;
  std::string_view text = source.lexical();
  text.remove_prefix(offset_after(text, *start));
  return call.string(text.substr(0, offset_after(text, *length)));
}

template <bool IsLeft>
Operand end_of(Call& call) {
  const Value& source = call.value(0);
  const std::optional<std::size_t> length = count_argument(call, 1);
  if (!source.is_string() || !length) return kError;
  const std::string_view text = source.lexical();
  if (IsLeft) return call.string(text.substr(0, offset_after(text, *length)));
  const std::size_t size = support::count_code_points(text);
  return call.string(text.substr(offset_after(text, size - std::min(size, *length))));
}

/// Removes white space, or the characters of the second argument.
template <bool Left, bool Right>
Operand trim(Call& call) {
  const Value& source = call.value(0);
  const Value* listed = call.size() == 2 ? &call.value(1) : nullptr;
  if (!source.is_string() || (listed != nullptr && !listed->is_string())) return kError;
  std::string_view text = source.lexical();
  const auto goes = [&](std::string_view character) {
    call.context().cancellation.check();
    std::size_t offset = 0;
    return listed != nullptr ? contains(listed->lexical(), character)
                             : u_isWhitespace(support::next_code_point(character, offset)) != 0;
  };
  while (Left && !text.empty() && goes(text.substr(0, offset_after(text, 1))))
    text.remove_prefix(offset_after(text, 1));
  while (Right && !text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && support::is_continuation_byte(text[last])) --last;
    if (!goes(text.substr(last))) break;
    text = text.substr(0, last);
  }
  return call.string(text);
}

/// Gives `use` the pieces of `text` between its `delimiter`s. An empty one is between any two
/// characters.
template <typename Use>
void for_each_piece(Call& call, std::string_view text, std::string_view delimiter, Use use) {
  for (;;) {
    call.context().cancellation.check();
    const std::size_t end =
        delimiter.empty() ? offset_after(text, 1) : position_of(delimiter, text);
    use(text.substr(0, end));
    if (end >= text.size()) return;
    text.remove_prefix(end + delimiter.size());
  }
}

Operand replace(Call& call) {
  const Value& source = call.value(0);
  const Value& wanted = call.value(1);
  const Value& replacement = call.value(2);
  if (!source.is_string() || !wanted.is_string() || !replacement.is_string()) return kError;
  std::pmr::string& out = call.start_string();
  // The empty string is also found at both ends.
  const bool is_at_ends = wanted.lexical().empty();
  bool follows_match = is_at_ends;
  for_each_piece(call, source.lexical(), wanted.lexical(), [&](std::string_view piece) {
    if (std::exchange(follows_match, true)) out += replacement.lexical();
    out += piece;
  });
  if (is_at_ends && !source.lexical().empty()) out += replacement.lexical();
  return call.done();
}

/// The second argument is a delimiter, or a list of them.
Operand split(Call& call) {
  FunctionState& context = call.context();
  const Value& source = call.value(0);
  const Operand second = call.operand(1);
  if (!source.is_string() || second.is_error()) return kError;
  std::pmr::vector<std::string_view> pieces({source.lexical()}, &context.budget);
  const auto split_at = [&](const Value& delimiter) {
    if (!delimiter.is_string())
      fail_type(call, 1, second, "a string or a list of strings", "convert it with toString()");
    std::pmr::vector<std::string_view> smaller(&context.budget);
    for (const std::string_view piece : pieces) {
      for_each_piece(call, piece, delimiter.lexical(),
                     [&](std::string_view part) { smaller.push_back(part); });
    }
    pieces = std::move(smaller);
  };
  if (QueryTerms::is_list(second.id)) {
    for (const TermId delimiter : context.terms.items(second.id))
      split_at(context.decode(delimiter));
  } else {
    split_at(call.value(1, second));
  }
  std::pmr::vector<TermId> items(&context.budget);
  for (const std::string_view piece : pieces) items.push_back(call.id(call.string(piece)));
  return {call.scratch().add_list(items)};
}

const icu::Normalizer2* normaliser_for(const Call& call, std::string_view form) {
  const auto is = [&](std::string_view name) { return support::same_ignoring_case(form, name); };
  UErrorCode status = U_ZERO_ERROR;
  if (is("NFC")) return icu::Normalizer2::getNFCInstance(status);
  if (is("NFD")) return icu::Normalizer2::getNFDInstance(status);
  if (is("NFKC")) return icu::Normalizer2::getNFKCInstance(status);
  if (is("NFKD")) return icu::Normalizer2::getNFKDInstance(status);
  call.fail("there is no such normal form", "write NFC, NFD, NFKC or NFKD");
}

Operand normalize(Call& call) {
  // ICU cannot be interrupted, and takes quadratic time on a run of combining marks.
  constexpr std::size_t kLongest = 64 * support::kKibibyte;
  const Value& source = call.value(0);
  const Value* form = call.size() == 2 ? &call.value(1) : nullptr;
  if (!source.is_string() || (form != nullptr && !form->is_string())) return kError;
  const icu::Normalizer2* normaliser =
      normaliser_for(call, form != nullptr ? form->lexical() : "NFC");
  if (is_ascii(source.lexical())) return {kNoTerm, &source};
  if (source.lexical().size() > kLongest) {
    call.fail(fmt::format("normalize() takes a text of up to {} bytes", kLongest),
              "split it, and normalize each part");
  }
  UErrorCode status = U_ZERO_ERROR;
  std::string text;
  normaliser->normalize(icu::UnicodeString::fromUTF8(source.lexical()), status).toUTF8String(text);
  return call.string(text);
}

}  // namespace

std::vector<Function> graph_string_functions() {
  using Text = std::string_view;
  return {
      substring_test("startsWith", [](Text text, Text part) { return text.starts_with(part); }),
      substring_test("endsWith", [](Text text, Text part) { return text.ends_with(part); }),
      substring_test("contains", contains),
      {graph_function("=~"), 2, 2, MatchesWhole()},
      {graph_function("substring"), 2, 3, substring},
      {graph_function("left"), 2, 2, end_of<true>},
      {graph_function("right"), 2, 2, end_of<false>},
      {graph_function("btrim"), 1, 2, trim<true, true>},
      {graph_function("ltrim"), 1, 2, trim<true, false>},
      {graph_function("rtrim"), 1, 2, trim<false, true>},
      {graph_function("replace"), 3, 3, replace},
      {graph_function("split"), 2, 2, split},
      {graph_function("normalize"), 1, 2, normalize},
  };
}

}  // namespace pathfinder::query::functions
