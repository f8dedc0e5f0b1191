// `=`, `!=`, sameTerm and IN, where ids and the kinds of their terms tell the answer.

#include "query/functions/comparison.hpp"
#include "query/functions/inline_order.hpp"
#include "query/functions/kernels/relation.hpp"
#include "query/functions/kernels/term_kinds.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::functions::kernels {
namespace {

using algebra::Builtin;
using rdf_store::boolean_id;
using Kind = Value::Kind;

constexpr bool is_canonical_term(TermId id) noexcept {
  return id != kNoTerm && !QueryTerms::is_loose(id);
}

Kernel identity(const Node& left, const Node& right, bool negated, Compiler& compiler) {
  return map(compiler.compile(left), compiler.compile(right), compiler.context,
             [negated](TermId a, TermId b) {
               if (!is_canonical_term(a) || !is_canonical_term(b)) return error_or_undecided(a, b);
               return boolean_id((a == b) != negated);
             });
}

/// `a = b`, or `STR(a) = STR(b)`, or either with `!=`.
class ColumnEquality {
 public:
  ColumnEquality(Kernel left, Kernel right, bool through_str, bool negated, FunctionState& context)
      : left_(std::move(left)),
        right_(std::move(right)),
        through_str_(through_str),
        negated_(negated),
        kinds_(context),
        column_(make_column<TermId>(context)),
        left_kinds_(make_column<Kind>(context)),
        open_(make_column<std::uint32_t>(context)) {}

  const TermId* operator()(Batch batch, Rows rows) {
    const TermId* a = left_(batch, rows);
    const TermId* b = right_(batch, rows);
    const auto by_identity = [&](std::uint32_t row) { return outcome(a[row] == b[row]); };

    // Each step looks further into the rows that are still open.
    rows = narrow(rows, [&](std::uint32_t row) -> std::optional<TermId> {
      if (are_inline_integers(a[row], b[row])) return by_identity(row);
      if (!is_canonical_term(a[row]) || !is_canonical_term(b[row])) {
        return error_or_undecided(a[row], b[row]);
      }
      if (through_str_ || !has_inline_value(a[row]) || !has_inline_value(b[row])) return {};
      const std::optional<int> sign = compare_inline(a[row], b[row]);
      return sign ? outcome(*sign == 0) : kUndecided;
    });
    const Kind* kinds = kinds_.of(a, rows);
    rows = narrow(rows, [&](std::uint32_t row) -> std::optional<TermId> {
      left_kinds_[row] = kinds[row];
      const bool equals_itself =
          through_str_ ? Value::has_str(kinds[row]) : kinds[row] == Kind::kString;
      if (equals_itself && a[row] == b[row]) return outcome(true);
      if (through_str_ || !is_plainly_itself(kinds[row])) return {};
      return by_identity(row);
    });
    kinds = kinds_.of(b, rows);
    for (const std::uint32_t row : rows) {
      const Kind left = left_kinds_[row];
      const Kind right = kinds[row];
      // Two IRIs, or two strings with no language, differ exactly if their texts do.
      const bool are_texts = left == right && (left == Kind::kString || left == Kind::kIri);
      if (through_str_ && (!Value::has_str(left) || !Value::has_str(right))) {
        column_[row] = kNoTerm;
      } else if (are_texts || (through_str_ ? a[row] == b[row] : is_plainly_itself(right))) {
        column_[row] = by_identity(row);
      } else {
        column_[row] = kUndecided;
      }
    }
    return column_.data();
  }

 private:
  [[nodiscard]] TermId outcome(bool equal) const noexcept { return boolean_id(equal != negated_); }

  /// Sets the rows for which `value_of` has a value, and gives the others.
  template <typename Function>
  Rows narrow(Rows rows, Function value_of) {
    std::size_t count = 0;
    for (const std::uint32_t row : rows) {
      if (const std::optional<TermId> value = value_of(row)) {
        column_[row] = *value;
      } else {
        open_[count++] = row;
      }
    }
    return {open_.data(), count};
  }

  Kernel left_;
  Kernel right_;
  bool through_str_;
  bool negated_;
  TermKinds kinds_;
  std::pmr::vector<TermId> column_;
  std::pmr::vector<Kind> left_kinds_;
  std::pmr::vector<std::uint32_t> open_;
};

/// IN or NOT IN, for a list of IRIs, strings and inline integers.
class Membership {
 public:
  /// `typed_may_differ` says that a typed literal outside the list may still equal a member, or
  /// give an error. An inline integer never does.
  Membership(Kernel operand, support::HashSet<TermId> members, bool typed_may_differ, bool negated,
             FunctionState& context)
      : operand_(std::move(operand)),
        members_(std::move(members)),
        negated_(negated),
        column_(make_column<TermId>(context)),
        open_(make_column<std::uint32_t>(context)) {
    if (typed_may_differ) kinds_.emplace(context);
  }

  const TermId* operator()(Batch batch, Rows rows) {
    const TermId* ids = operand_(batch, rows);
    std::size_t count = 0;
    for (const std::uint32_t row : rows) {
      const TermId id = ids[row];
      if (!is_canonical_term(id)) {
        column_[row] = error_or_undecided(id, id);
        continue;
      }
      const bool found = members_.contains(id);
      column_[row] = boolean_id(found != negated_);
      if (kinds_ && !Operand{id}.is_inline_integer() && !found) open_[count++] = row;
    }
    if (count == 0) return column_.data();
    const Rows open(open_.data(), count);
    const Kind* kinds = kinds_->of(ids, open);
    for (const std::uint32_t row : open) {
      if (kinds[row] == Kind::kTyped) column_[row] = kUndecided;
    }
    return column_.data();
  }

 private:
  Kernel operand_;
  support::HashSet<TermId> members_;
  bool negated_;
  std::optional<TermKinds> kinds_;
  std::pmr::vector<TermId> column_;
  std::pmr::vector<std::uint32_t> open_;
};

/// Empty unless each of `ids` is an IRI, a string or an inline integer, and canonical.
Kernel membership_of(const Node& operand, std::span<const TermId> ids, bool errors_matter,
                     bool negated, Compiler& compiler) {
  support::HashSet<TermId> members(&compiler.context.budget);
  bool typed_may_differ = false;
  for (const TermId id : ids) {
    if (members.size() >= kMostBatchRows) compiler.context.cancellation.check();
    if (id >= QueryTerms::kFirstList) return {};
    const Value& value = compiler.context.decode(id);
    const bool is_integer = Operand{id}.is_inline_integer();
    if (!is_integer && !value.is_simple() && !is_plainly_itself(value.kind())) return {};
    typed_may_differ = typed_may_differ || is_integer || (value.is_simple() && errors_matter);
    members.insert(id);
  }
  Kernel values = compiler.compile(operand);
  if (!values || members.empty()) return {};
  return Membership(std::move(values), std::move(members), typed_may_differ, negated,
                    compiler.context);
}

}  // namespace

Kernel equality(const Node& node, Need need, Compiler& compiler) {
  const Comparing call(node);
  const bool negated = call.relation.negated;
  if (const Value* constant = compiler.constant(*call.right)) {
    if (constant->has_meaning()) return compare_by_ranges(call, compiler);
    // The world of a property graph is closed, so there a string equals only itself.
    if (node.builtin == Builtin::kGraphEqual && constant->is_simple())
      return identity(*call.left, *call.right, false, compiler);
    if (!call.left->is_variable()) return compare_by_text(call, compiler);
    // Beside a literal of an unknown type a string gives an error, for which false may do.
    const bool false_will_do =
        need == Need::kTruth && !negated && call.right->literal_id() != kNoTerm;
    if (is_plainly_itself(constant->kind()) || (constant->is_simple() && false_will_do)) {
      return identity(*call.left, *call.right, negated, compiler);
    }
  }
  const bool through_str =
      call.left->builtin == Builtin::kStr && call.right->builtin == Builtin::kStr;
  Kernel left = compiler.compile(through_str ? call.left->arguments()[0] : *call.left);
  Kernel right = compiler.compile(through_str ? call.right->arguments()[0] : *call.right);
  if (!left || !right) return {};
  return ColumnEquality(std::move(left), std::move(right), through_str, negated, compiler.context);
}

Kernel same_term(const Node& call, Compiler& compiler) {
  return identity(call.arguments()[0], call.arguments()[1], false, compiler);
}

Kernel membership(const Node& call, Need need, Compiler& compiler) {
  const bool negated = call.builtin == Builtin::kNotIn;
  std::vector<TermId> ids;
  for (const Node& argument : call.arguments().subspan(1)) ids.push_back(argument.literal_id());
  return membership_of(call.arguments()[0], ids, negated || need == Need::kValue, negated,
                       compiler);
}

Kernel list_membership(const Node& call, Compiler& compiler) {
  const Node& list = call.arguments()[1];
  if (compiler.constant(list) != nullptr || !list.known()) return {};
  QueryTerms& terms = compiler.context.terms;
  const TermId id = list.known()->id;
  if (!QueryTerms::is_list(id) || std::ranges::any_of(terms.items(id), QueryTerms::is_collection))
    return {};
  return membership_of(call.arguments()[0], terms.items(terms.canonical(id)), false, false,
                       compiler);
}

}  // namespace pathfinder::query::functions::kernels
