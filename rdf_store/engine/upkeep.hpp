#pragma once

namespace rocksdb {
class DB;
}

// The compactions that RocksDB does not see the need for. A failure in them loses nothing, and
// the work is left to the next call.

namespace pathfinder::rdf_store {

/// Joins long runs of small files within a level. RocksDB goes by bytes, so it would keep some
/// files of every small load, until there are more than a process may have open.
void join_small_files(rocksdb::DB& db);

/// Compacts everything if a third of the bytes are in files that lie over older ones. A load into
/// a store with data puts its blocks above those that they replace, in levels that RocksDB finds
/// small enough to leave alone. Call it when no snapshot holds the replaced records.
void drop_replaced_records(rocksdb::DB& db);

/// Gives the compactions that are due a moment to finish. Closing abandons them, so a series of
/// short-lived writers would never finish one.
void await_compactions(rocksdb::DB& db);

}  // namespace pathfinder::rdf_store
