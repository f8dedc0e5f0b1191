#pragma once

#include "rdf_store/transaction.hpp"
#include "sparql/algebra/update.hpp"
#include "sparql/options.hpp"
#include "support/warnings.hpp"

/// The operations of an update. Each throws support::Error.
namespace pathfinder::sparql::update {

/// What the operations of one request work with.
struct Context {
  rdf_store::Transaction& transaction;
  const Options& options;
  const support::Cancellation& cancellation;
  support::MemoryBudget& budget;
  support::Warnings* warnings;  ///< may be null
  bool silent = false;          ///< the operation has SILENT: if it fails, it does nothing
};

void apply(const algebra::ChangeData& data, const Context& context);
void apply(algebra::Modify modify, const Context& context);
void apply(const algebra::Load& load, const Context& context);
void apply(const algebra::Clear& clear, const Context& context);
void apply(const algebra::Create& create, const Context& context);
void apply(const algebra::Transfer& transfer, const Context& context);

}  // namespace pathfinder::sparql::update
