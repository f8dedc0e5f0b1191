#include "api/boundary.hpp"

#include <exception>
#include <new>

#include "pathfinder/error.hpp"
#include "support/error.hpp"

namespace pathfinder::api {

void rethrow_as_public() {
  using Kind = Error::Kind;
  try {
    throw;
  } catch (const support::InputError& error) {
    throw Error(Kind::kInput, error.what());
  } catch (const support::UsageError& error) {
    throw Error(Kind::kUsage, error.what());
  } catch (const support::PermissionError& error) {
    throw Error(Kind::kPermission, error.what());
  } catch (const support::LimitError& error) {
    const bool time = error.resource() == support::LimitError::Resource::kTime;
    throw Error(time ? Kind::kTimeLimit : Kind::kMemoryLimit, error.what());
  } catch (const support::Cancelled& error) {
    throw Error(Kind::kCancelled, error.what());
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {  // StorageError, and what the system or a stream reports
    throw Error(Kind::kStorage, error.what());
  }
}

}  // namespace pathfinder::api
