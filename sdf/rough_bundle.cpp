#define MILLFIELD_SCALAR float
#include "sdf/bundle.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/rough_bundle.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/gather-inl.hpp"

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(gather_packets);

template <>
void RoughBundle::gather(const SweepTable& table, std::span<const SweepId> ids, const Box& box) {
    table_ = &table;
    origin_ = box.center();
    used_ = HWY_DYNAMIC_DISPATCH(gather_packets)(table, ids, box, packets_);
}

}  // namespace millfield
#endif
