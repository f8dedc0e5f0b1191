// REGEX and REPLACE.

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "query/functions/builtins/table.hpp"
#include "query/functions/xsd/lexical.hpp"
#include "support/utf8.hpp"

namespace pathfinder::query::functions {
namespace {

/// Null, with a warning, if the pattern or the flags are malformed.
std::shared_ptr<Regex> compile(std::string_view pattern, std::string_view flags,
                               support::Place place, FunctionState& context) {
  try {
    return context.regexes.get(pattern, flags);
  } catch (const MalformedRegex& fault) {
    context.warnings.add(
        place,
        fmt::format("the regular expression \"{}\" does not compile: {}", support::excerpt(pattern),
                    fault.what()),
        R"(write \\ before a character that is meant as itself, or use the flag "q" or CONTAINS)");
    return nullptr;
  }
}

/// Compiles a regex that is written in the query at once, so that its warning does not wait for a
/// row. It gives no body of its own.
template <std::size_t FlagsIndex>
Node::Body check_written_regex(std::span<const Node> arguments, FunctionState& context) {
  const auto written = [&](std::size_t index) -> std::optional<std::string> {
    if (index >= arguments.size()) return "";
    const Value& value = context.decode(arguments[index].literal_id());
    return value.is_simple() ? std::optional<std::string>(value.lexical()) : std::nullopt;
  };
  const std::optional<std::string> pattern = written(1);
  const std::optional<std::string> flags = written(FlagsIndex);
  try {
    if (pattern && flags) compile(*pattern, *flags, arguments[1].place, context);
  } catch (const support::InputError&) {
    // One that is past a limit fails the query only if a row comes to it.
  }
  return {};
}

/// The regex of one call in a query, which is mostly the same for every row.
class LastRegex {
 public:
  /// The pattern is the second argument. Null for an error.
  Regex* get(Call& call, std::size_t flags_index) {
    const Value& pattern = call.value(1);
    const Value* flags_value = flags_index < call.size() ? &call.value(flags_index) : nullptr;
    if (!pattern.is_simple() || (flags_value != nullptr && !flags_value->is_simple()))
      return nullptr;
    const std::string_view flags = flags_value != nullptr ? flags_value->lexical() : "";
    if (!asked_ || pattern.lexical() != pattern_ || flags != flags_) {
      regex_ = compile(pattern.lexical(), flags, call.place(1), call.context());
      pattern_ = pattern.lexical();
      flags_ = flags;
      asked_ = true;
    }
    return regex_.get();
  }

  /// Whether the flag "q" is set.
  [[nodiscard]] bool is_quoted() const noexcept { return flags_.find('q') != std::string::npos; }

 private:
  bool asked_ = false;
  std::string pattern_;
  std::string flags_;
  std::shared_ptr<Regex> regex_;
};

struct Matches {
  Operand operator()(Call& call) {
    const Value& text = call.value(0);
    Regex* regex = last.get(call, 2);
    if (!text.is_string() || regex == nullptr) return kError;
    return boolean(regex->find(text.lexical(), 0, {}));
  }

  LastRegex last;
};

/// A stretch of a replacement, and the group whose match follows it, if any.
struct Piece {
  std::string_view text;
  std::optional<std::size_t> group;
};

/// Takes the digits after a "$": one, and more while they name a group.
std::size_t take_group(std::string_view& text, std::size_t group_count) {
  std::size_t group = 0;
  do {
    group = group * 10 + (text.front() - '0');
    text.remove_prefix(1);
  } while (!text.empty() && xsd::is_digit(text.front()) &&
           group * 10 + (text.front() - '0') <= std::max<std::size_t>(group_count, 9));
  return group;
}

/// False if a "$" has no digit after it, or a backslash neither "$" nor another backslash.
bool split_replacement(std::string_view text, std::size_t group_count,
                       std::pmr::vector<Piece>& pieces) {
  for (std::size_t mark = 0; (mark = text.find_first_of("$\\")) != std::string_view::npos;) {
    pieces.push_back({text.substr(0, mark)});
    const bool escape = text[mark] == '\\';
    text.remove_prefix(mark + 1);
    if (escape) {
      if (!text.starts_with('$') && !text.starts_with('\\')) return false;
      pieces.push_back({text.substr(0, 1)});
      text.remove_prefix(1);
    } else {
      if (text.empty() || !xsd::is_digit(text.front())) return false;
      const std::size_t group = take_group(text, group_count);
      if (group <= group_count) pieces.back().group = group;
    }
  }
  pieces.push_back({text});
  return true;
}

struct Replace {
  Operand operator()(Call& call) {
    const Value& source = call.value(0);
    const Value& replacement = call.value(2);
    Regex* regex = last.get(call, 3);
    if (!source.is_string() || !replacement.is_simple() || regex == nullptr) return kError;
    if (regex->find("", 0, {})) {  // XPath forbids it
      call.context().warnings.add(
          call.place(1), "REPLACE has no value for a pattern that matches the empty string",
          "make it match at least one character, as with + in place of *");
      return kError;
    }

    std::pmr::vector<Piece> pieces(&call.context().budget);
    if (last.is_quoted()) {
      pieces.push_back({replacement.lexical()});
    } else if (!split_replacement(replacement.lexical(), regex->group_count(), pieces)) {
      call.context().warnings.add(call.place(2), "REPLACE has no value for this replacement",
                                  R"(write $1 for a group, \\$ for $ and \\\\ for a backslash)");
      return kError;
    }
    // Finding groups is slower than finding the whole match, so no more are asked for than used.
    std::size_t last_group = 0;
    for (const Piece& piece : pieces) last_group = std::max(last_group, piece.group.value_or(0));
    groups.resize(last_group + 1);

    replace_all(*regex, source.lexical(), pieces, call.start_string(source.language()));
    return call.done();
  }

  void replace_all(Regex& regex, std::string_view text, std::span<const Piece> pieces,
                   std::pmr::string& out) {
    std::size_t copied = 0;
    for (std::size_t from = 0; regex.find(text, from, groups);) {
      const auto start = static_cast<std::size_t>(groups[0].data() - text.data());
      out += text.substr(copied, start - copied);
      for (const Piece& piece : pieces) {
        out += piece.text;
        if (piece.group) out += groups[*piece.group];
      }
      from = copied = start + groups[0].size();
      if (!groups[0].empty()) continue;
      // A word boundary or a look-around has no width, and would be found again.
      if (from == text.size()) break;
      support::next_code_point(text, from);
    }
    out += text.substr(copied);
  }

  LastRegex last;
  std::vector<std::string_view> groups;
};

}  // namespace

std::vector<Function> pattern_functions() {
  return {
      {"REGEX", 2, 3, Matches(), check_written_regex<2>},
      {"REPLACE", 3, 4, Replace(), check_written_regex<3>},
  };
}

}  // namespace pathfinder::query::functions
