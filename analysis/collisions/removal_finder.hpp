#pragma once

#include <optional>

#include "analysis/collisions/corner_bound_lp.hpp"
#include "sdf/cull.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// A sweep that holds a point, or nearly.
struct Cover {
    Sweep sweep;
    Vec3 point;
    FieldSample field;
};

/// A cover's field over a box.
struct CoverValues {
    CornerValues values;
    /// How much the gradient changes along each edge, times its length. Dividing the box across
    /// the largest brings the values' interpolation nearest to the field.
    Vec3 bend;
};

/// What a list of sweeps leaves of one box. It holds scratch memory, so keep one for each worker
/// and table.
class Remains {
public:
    void gather(const SweepTable& table, std::span<const SweepId> ids, const Box& box);

    /// A sweep whose field is at most `margin`, and a deep one if there are several.
    [[nodiscard]] std::optional<Cover> cover_of(const Vec3& point, double margin);
    /// The same among sweeps that count only up to a time.
    [[nodiscard]] std::optional<Cover> cover_of(const Vec3& point, double margin,
                                                std::span<const Sweep> sweeps, double until);

    /// Those of a curved sweep are raised by its departure from convexity between the times that
    /// its corners take. Where that is over `slack`, one pose stands in if that is tighter.
    [[nodiscard]] CoverValues values_of(const Cover& cover, const Box& box, double slack);

private:
    void try_as_cover(const Sweep& sweep, const Vec3& point, double margin,
                      std::optional<Cover>& best);

    Bundle bundle_;
    std::vector<LowerPlanes> planes_;
    FieldSearch search_{1e-5};
};

/// The same motion of another piece, which must outlive it and suit its kernel.
[[nodiscard]] inline Sweep with_profile(const Sweep& sweep, const Profile& piece) {
    return {sweep.start, sweep.end, sweep.type,  piece,
            sweep.line,  sweep.id,  sweep.table, sweep.until};
}

}  // namespace millfield
