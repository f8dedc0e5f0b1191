#include "pathmodes/count.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <limits>

namespace pathfinder::pathmodes {

struct Count::Big {
  boost::multiprecision::cpp_int value;
};

void Count::DeleteBig::operator()(Big* big) const noexcept { delete big; }

Count& Count::add_big(const Count& other) {
  if (!big_) big_.reset(new Big{small_});
  if (other.big_) {
    big_->value += other.big_->value;
  } else {
    big_->value += other.small_;
  }
  small_ = std::numeric_limits<std::uint64_t>::max();
  return *this;
}

std::size_t Count::big_bytes() const noexcept {
  return sizeof(Big) + big_->value.backend().capacity() * sizeof(boost::multiprecision::limb_type);
}

std::string Count::to_string() const { return big_ ? big_->value.str() : std::to_string(small_); }

}  // namespace pathfinder::pathmodes
