#pragma once

#include "query/algebra/update.hpp"
#include "query/options.hpp"
#include "rdf_store/transaction.hpp"
#include "sparql/query_names.hpp"
#include "support/warnings.hpp"

/// The operations of an update. Each throws support::Error.
namespace pathfinder::sparql::update {

/// What the operations of one request work with.
struct UpdateContext {
  rdf_store::Transaction& transaction;
  const query::Options& options;
  const support::Cancellation& cancellation;
  support::MemoryBudget& budget;
  support::Warnings* warnings;  ///< may be null
  bool silent = false;          ///< the operation has SILENT: if it fails, it does nothing
};

void apply(const algebra::ChangeData& data, const UpdateContext& context);
void apply(algebra::Modify modify, const UpdateContext& context);
void apply(const algebra::Load& load, const UpdateContext& context);
void apply(const algebra::Clear& clear, const UpdateContext& context);
void apply(const algebra::Create& create, const UpdateContext& context);
void apply(const algebra::Transfer& transfer, const UpdateContext& context);

}  // namespace pathfinder::sparql::update
