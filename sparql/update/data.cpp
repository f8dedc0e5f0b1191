// INSERT DATA and DELETE DATA.

#include <string_view>

#include "rdf_store/term_reader.hpp"
#include "sparql/update/operations.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::sparql::update {
namespace {

using rdf_store::TermId;

/// `blanks` has the node that each label stands for.
TermId intern(std::string_view text, support::HashMap<std::string_view, TermId>& blanks,
              rdf_store::Transaction& transaction) {
  if (rdf_store::is_triple_text(text)) {
    const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
    return transaction.intern_triple({intern(subject, blanks, transaction),
                                      transaction.intern(predicate),
                                      intern(object, blanks, transaction)});
  }
  if (!text.starts_with("_:")) return transaction.intern(text);
  const auto [entry, is_new] = blanks.try_emplace(text);
  if (is_new) entry->second = transaction.new_blank_node();
  return entry->second;
}

void insert_data(const algebra::ChangeData& data, const UpdateContext& context) {
  rdf_store::Transaction& transaction = context.transaction;
  support::HashMap<std::string_view, TermId> blanks(&context.budget);
  const auto id_of = [&](std::string_view text) {
    return text.empty() ? rdf_store::kDefaultGraph : intern(text, blanks, transaction);
  };
  for (const auto& quad : data.quads) {
    context.cancellation.check();
    transaction.insert(
        {id_of(quad.subject), id_of(quad.predicate), id_of(quad.object), id_of(quad.graph)});
  }
}

void delete_data(const algebra::ChangeData& data, const UpdateContext& context) {
  const auto view = context.transaction.view();
  rdf_store::TermReader terms(*view);
  for (const auto& quad : data.quads) {
    context.cancellation.check();
    const auto subject = terms.find(quad.subject);
    const auto predicate = terms.find(quad.predicate);
    const auto object = terms.find(quad.object);
    const auto graph = quad.graph.empty() ? rdf_store::kDefaultGraph : terms.find(quad.graph);
    if (subject && predicate && object && graph) {
      context.transaction.erase({*subject, *predicate, *object, *graph});
    }
  }
}

std::size_t bytes_of(const algebra::ChangeData& data) {
  std::size_t bytes = 0;
  for (const auto& quad : data.quads) {
    bytes += sizeof quad + quad.subject.size() + quad.predicate.size() + quad.object.size() +
             quad.graph.size();
  }
  return bytes;
}

}  // namespace

void apply(const algebra::ChangeData& data, const UpdateContext& context) {
  const support::Reservation parsed(context.budget, bytes_of(data));
  if (data.insert) {
    insert_data(data, context);
  } else {
    delete_data(data, context);
  }
}

}  // namespace pathfinder::sparql::update
