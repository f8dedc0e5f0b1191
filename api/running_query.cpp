#include "api/running_query.hpp"

#include <fmt/core.h>

#include <ostream>
#include <utility>

#include "api/parameter.hpp"
#include "rdf_store/store.hpp"
#include "results/write_answer.hpp"
#include "support/error.hpp"

namespace pathfinder::api {
namespace {

using Expect = languages::Request::Expect;

languages::Source source_of(std::string_view text, const RequestOptions& options) {
  languages::Source source{.text = text, .base_iri = options.base_iri};
  if (!options.language.empty()) source.language = languages::language_named(options.language);
  return source;
}

}  // namespace

RunningQuery::RunningQuery(const std::shared_ptr<const rdf_store::Snapshot>& snapshot,
                           std::string_view text, const RequestOptions& options,
                           std::shared_ptr<support::Cores> cores)
    : request_(options, std::move(cores)) {
  languages::Request parsed(source_of(text, options), Expect::kQuery, request_.resources(),
                            &snapshot->prefixes());
  parsed.refuse_writes("run it with Store::update, or with Store::execute for its rows");
  answer_ = parsed.read(snapshot, parameters_of(options, *snapshot, request_.budget),
                        request_.options, request_.resources());
}

RunningQuery::RunningQuery(rdf_store::Store& store, std::string_view text,
                           const RequestOptions& options)
    : request_(options) {
  const auto snapshot = store.snapshot();
  languages::Request parsed(source_of(text, options), Expect::kUpdate, request_.resources(),
                            &snapshot->prefixes());
  languages::Outcome outcome =
      parsed.write(store, parameters_of(options, *snapshot, request_.budget), request_.options,
                   request_.resources());
  answer_ = std::move(outcome.answer);
  if (const auto* made = std::get_if<gql::update::Changes>(&outcome.changes)) {
    changes_ = {made->nodes_created, made->nodes_deleted,  made->edges_created, made->edges_deleted,
                made->labels_added,  made->labels_removed, made->properties_set};
  }
}

std::vector<std::string> RunningQuery::variables() const {
  std::vector<std::string> names;
  if (!answer_) return names;
  for (const query::Column& column : answer_->columns()) names.push_back(column.name);
  return names;
}

bool RunningQuery::advance() {
  ++steps_;
  if (std::exchange(ended_, true) || !answer_) return false;  // it stays ended after a throw
  request_.stop.cancellation().check();
  if (++position_ >= batch_.size()) {
    batch_ = answer_->next();
    position_ = 0;
  }
  ended_ = batch_.empty();
  return !ended_;
}

query::TermId RunningQuery::value_of(std::string_view variable, std::uint64_t solution) const {
  if (solution != steps_) {
    throw support::UsageError("the results have moved past this solution; keep its terms instead");
  }
  for (const query::Column& column : answer_->columns()) {
    if (column.name == variable) return batch_[position_][column.variable];
  }
  throw support::UsageError(fmt::format("the query selects no variable named '{}'", variable));
}

void RunningQuery::write(std::ostream& out, std::string_view format_name) {
  if (!answer_) return;
  const results::Format format = results::format_for(format_name, answer_->kind());
  if (steps_ > 0 || ended_) throw support::UsageError("these results have been read already");
  ended_ = true;
  support::Output output([&](std::string_view bytes) {
    out.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush();
    if (!out) throw support::StorageError("cannot write the results to the stream");
  });
  write_answer(*answer_, format, output, request_.budget, results::Threads::kOne);
  output.flush();
}

}  // namespace pathfinder::api
