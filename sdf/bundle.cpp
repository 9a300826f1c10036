#define MILLFIELD_SCALAR float
#include "sdf/bundle.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/bundle.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/gather-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {

const char* target_name() {
    return hwy::TargetName(HWY_TARGET);
}

}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(gather_packets);
HWY_EXPORT(target_name);

void Bundle::gather(const SweepTable& table, std::span<const SweepId> ids, const Box& box) {
    MILLFIELD_ASSERT(ids.empty() || !box.isEmpty());
    table_ = &table;
    origin_ = box.center();
    used_ = HWY_DYNAMIC_DISPATCH(gather_packets)(table, ids, box, packets_);
}

const char* simd_target() {
    return HWY_DYNAMIC_DISPATCH(target_name)();
}

}  // namespace millfield
#endif
