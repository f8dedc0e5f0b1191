// A disk that takes a write and then fails to sync it, as a network disk does at its quota.

#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>

#include "rdf_store/check.hpp"
#include "support/error.hpp"
#include "support/temporary_folder.hpp"
#include "tests/rdf_store/fixture.hpp"

namespace {

/// The sync that takes this from 1 to 0 fails.
std::atomic<int> syncs_until_failure{0};
std::atomic<int> failure{0};

}  // namespace

/// Stands in for the C library's, with which RocksDB syncs its files.
extern "C" [[gnu::visibility("default")]] int fdatasync(int fildes) {
  if (syncs_until_failure.fetch_sub(1) != 1)
    return static_cast<int>(syscall(SYS_fdatasync, fildes));
  errno = failure;
  return -1;
}

namespace pathfinder::rdf_store {
namespace {

class FailedSync : public StoreFixture {
 protected:
  /// Fails each sync of `change` in turn. It takes a chain of 10 nodes to one of 20.
  template <typename Change>
  void expect_all_or_nothing(int error, Change change) {
    failure = error;
    for (int sync = 1;; ++sync) {
      const support::TemporaryFolder folder;
      bool acknowledged = true;
      bool reached = false;
      {
        Store store = Store::open(folder.path(), Store::Access::kCreate);
        load(store, 20, chain(10));
        syncs_until_failure = sync;
        try {
          change(store);
        } catch (const support::StorageError&) {
          acknowledged = false;
        }
        reached = syncs_until_failure.exchange(0) <= 0;
      }
      SCOPED_TRACE(sync);
      const auto snapshot = Store::open(folder.path(), Store::Access::kWrite).snapshot();
      check(*snapshot, cancellation_);
      EXPECT_THAT(snapshot->counts().quads, testing::AnyOf(acknowledged ? 19 : 9, 19));
      if (reached) continue;
      EXPECT_GT(sync, 1) << "no sync was made to fail";
      return;
    }
  }
};

TEST_F(FailedSync, LeavesALoadWholeOrAbsent) {
  for (const int error : {EIO, ENOSPC}) {
    expect_all_or_nothing(error, [this](Store& store) { load(store, 20, chain(20)); });
  }
}

TEST_F(FailedSync, LeavesAnUpdateWholeOrAbsent) {
  for (const int error : {EIO, ENOSPC}) {
    expect_all_or_nothing(error, [this](Store& store) {
      write(store, [](Transaction& t) {
        for (const Quad& quad : chain(20)) t.insert(quad);
      });
    });
  }
}

}  // namespace
}  // namespace pathfinder::rdf_store
