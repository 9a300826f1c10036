#pragma once

// The coefficients of the force model, the table of preset materials, and the way from what a job
// says of its material to the coefficients.

#include <array>
#include <string_view>

#include "core/model/job.hpp"

namespace millfield {

/// The coefficients of the force model. Each vector is tangential, radial and axial, in that order.
struct ForceCoefficients {
    /// The force for each mm² of the chip's cross-section.
    Vec3 cutting_n_mm2;
    /// The force for each mm of engaged edge, whatever the chip's thickness.
    Vec3 edge_n_mm;
    /// Kienzle's exponent: the cutting force grows as the chip's thickness to the power 1 - mc.
    double mc = 0;
};

/// Published coefficients that a job can ask for by name.
struct MaterialPreset {
    std::string_view name;
    /// The material of the cutter that they were measured with.
    std::string_view measured_with;
    /// ktc, krc and kac in N/mm², then kte, kre and kae in N/mm.
    std::array<double, 6> values;
};

inline constexpr std::string_view material_preset_source =
    "doi:10.1186/s10033-021-00536-9, table 5";

inline constexpr std::array material_presets = {
    MaterialPreset{"al6082-t6", "carbide", {631, 99, 273, 13, 10, 2.8}},
    MaterialPreset{"al7075-t6", "carbide", {767, 168.8, 222, 27.7, 26.6, 0.7}},
    MaterialPreset{
        "al7075-hss", "high-speed steel", {951.365, 262.597, 323.33, 11.115, 11.314, 1.105}},
};

/// The coefficients of a material, which may give them outright, name a preset, list measured slot
/// forces to fit them to, or give Kienzle's constants. Notes in `warnings` what was fitted, assumed
/// or taken from a preset. Throws InputError if the material does not determine them.
[[nodiscard]] ForceCoefficients coefficients_of(const Material& material, Warnings& warnings);

}  // namespace millfield
