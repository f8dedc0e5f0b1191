// Tests of the text of a term against a constant. They read it where it is stored.

#include <algorithm>
#include <string>

#include "query/functions/for_each_text.hpp"
#include "query/functions/kernels/relation.hpp"
#include "query/functions/text_search.hpp"
#include "rdf_store/iri_text.hpp"
#include "support/error.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

using algebra::Builtin;

/// Terms, perhaps in STR, and that perhaps in LCASE or UCASE.
struct TextSource {
  Kernel terms;
  bool through_str = false;
  Builtin change_of_case = Builtin::kOther;
};

TextSource as_text_source(const Node* node, Compiler& compiler) {
  TextSource source;
  if (node->builtin == Builtin::kLowerCase || node->builtin == Builtin::kUpperCase) {
    source.change_of_case = node->builtin;
    node = &node->arguments()[0];
  }
  source.through_str = node->builtin == Builtin::kStr;
  if (source.through_str) node = &node->arguments()[0];
  source.terms = compiler.compile(*node);
  return source;
}

struct TestTraits {
  /// It is only for strings with no language, and leaves other terms undecided. Otherwise it is for
  /// all strings, and other terms are errors.
  bool only_simple = false;
  /// If it fails on a text with its escapes, it fails without them too.
  bool failure_is_final = false;
};

/// `Test` tells from a lexical form whether the result is true.
template <typename Test>
class TextKernel {
 public:
  TextKernel(TextSource source, TestTraits traits, Test test, FunctionState& context)
      : source_(std::move(source)),
        traits_(traits),
        test_(std::move(test)),
        context_(context),
        column_(make_column<TermId>(context)),
        recased_(&context.budget) {}

  const TermId* operator()(Batch batch, Rows rows) {
    const std::span<const TermId> ids(source_.terms(batch, rows), batch.size());
    TermId* out = column_.data();
    // A term with no ready text is a typed literal.
    const TermId of_typed = source_.through_str ? kUndecided : outside_domain();
    for (const std::uint32_t row : rows)
      out[row] = ids[row] == kNoTerm || ids[row] == kUndecided ? ids[row] : of_typed;
    for_each_text(
        ids, rows, context_, [this](std::string_view text) { return judge(TermParts(text)); },
        [out](std::uint32_t row, TermId value) { out[row] = value; });
    return out;
  }

 private:
  [[nodiscard]] TermId outside_domain() const noexcept {
    return traits_.only_simple ? kUndecided : kNoTerm;
  }

  TermId judge(const TermParts& term) {
    if (source_.through_str) {
      if (!Value::has_str(Value::kind_of(term))) return kNoTerm;
    } else if (term.kind != TermParts::Kind::kLiteral || !term.datatype.empty() ||
               (traits_.only_simple && !term.language.empty())) {
      return outside_domain();
    }
    std::string_view text = term.value;
    const auto has_escapes = [&] { return term.value.find('\\') != std::string_view::npos; };
    if (!traits_.failure_is_final && has_escapes()) return kUndecided;
    if (source_.change_of_case != Builtin::kOther) {
      if (!is_ascii(text)) return kUndecided;
      text = recase(text);
    }
    if (!test_(text)) return kFalse;
    return traits_.failure_is_final && has_escapes() ? kUndecided : kTrue;
  }

  std::string_view recase(std::string_view text) {
    if (recased_.size() < text.size()) recased_.resize(text.size());
    change_ascii_case(text, source_.change_of_case == Builtin::kUpperCase, recased_.data());
    return {recased_.data(), text.size()};
  }

  TextSource source_;
  TestTraits traits_;
  Test test_;
  FunctionState& context_;
  std::pmr::vector<TermId> column_;
  std::pmr::string recased_;
};

template <typename Test>
Kernel text_kernel(const Node& text, TestTraits traits, Compiler& compiler, Test test) {
  TextSource source = as_text_source(&text, compiler);
  if (!source.terms) return {};
  return TextKernel<Test>(std::move(source), traits, std::move(test), compiler.context);
}

/// In the text of a literal or of an IRI.
constexpr bool may_be_escaped(char byte) noexcept {
  return byte == '\n' || byte == '\r' ||
         rdf_store::is_escaped_in_iri(static_cast<unsigned char>(byte));
}

/// Empty unless the node is a constant string with no language.
std::optional<std::string> constant_string(const Node& node, Compiler& compiler) {
  const Value* value = compiler.constant(node);
  if (value == nullptr || !value->is_simple()) return {};
  return std::string(value->lexical());
}

}  // namespace

Kernel substring_test(const Node& call, Compiler& compiler) {
  const std::optional<std::string> constant = constant_string(call.arguments()[1], compiler);
  if (!constant) return {};
  const TestTraits traits{.failure_is_final = std::ranges::none_of(*constant, may_be_escaped)};
  const auto kernel = [&](auto test) {
    return text_kernel(call.arguments()[0], traits, compiler, std::move(test));
  };
  if (call.builtin == Builtin::kStartsWith || call.builtin == Builtin::kGraphStartsWith) {
    return kernel([part = *constant](std::string_view text) { return text.starts_with(part); });
  }
  if (call.builtin == Builtin::kEndsWith || call.builtin == Builtin::kGraphEndsWith) {
    return kernel([part = *constant](std::string_view text) { return text.ends_with(part); });
  }
  return kernel([part = *constant](std::string_view text) { return contains(text, part); });
}

Kernel regex_test(const Node& call, Compiler& compiler) {
  const std::span<const Node> arguments = call.arguments();
  const std::optional<std::string> pattern = constant_string(arguments[1], compiler);
  const std::optional<std::string> flags =
      arguments.size() > 2 ? constant_string(arguments[2], compiler) : "";
  if (!pattern || !flags) return {};
  std::shared_ptr<Regex> regex;
  // REGEX itself reports a pattern that does not compile, if a row comes to it.
  try {
    regex = compiler.context.regexes.get(*pattern, *flags);
  } catch (const MalformedRegex&) {
    return {};
  } catch (const support::InputError&) {
    return {};
  }
  return text_kernel(arguments[0], {}, compiler,
                     [regex](std::string_view text) { return regex->find(text, 0, {}); });
}

Kernel compare_by_text(const Comparing& call, Compiler& compiler) {
  const std::optional<std::string> constant = constant_string(*call.right, compiler);
  if (!constant) return {};
  return text_kernel(*call.left, {.only_simple = true}, compiler,
                     [other = *constant, relation = call.relation](std::string_view text) {
                       return relation.outcome(std::clamp(text.compare(other), -1, 1)) == kTrue;
                     });
}

}  // namespace pathfinder::query::functions::kernels
