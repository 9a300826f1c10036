#pragma once

// The workpiece's material as a job describes it. analysis/forces turns this description into
// cutting coefficients.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/geometry.hpp"
#include "core/support/diagnostic.hpp"

namespace millfield {

/// The mean force that was measured on the tool in a full slot, at one feed. Its components are in
/// the frame of a station (analysis/engagement), which follows the feed and the tool's axis.
struct SlotForce {
    double feed_per_tooth = 0;
    Vec3 mean_n = Vec3::Zero();
};

/// Test slots that were cut with one flat end mill, to which the cutting coefficients are fitted.
struct SlotCalibration {
    int flutes = 2;
    double depth = 0;
    std::vector<SlotForce> forces;
};

/// A material, given by its name, its coefficients or test slots.
struct Material {
    std::string name;
    /// The coefficients that the job gives, by their keys in a job file.
    std::map<std::string, double> coefficients;
    std::optional<SlotCalibration> slots;
    /// Where the job gives the material, for messages.
    Location named_at;
};

}  // namespace millfield
