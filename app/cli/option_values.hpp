#pragma once

// What the text of an option means. Each function throws InputError with the form that it wants.

#include "app/cli/options.hpp"
#include "core/model/job.hpp"
#include "render/camera.hpp"
#include "render/scene.hpp"

namespace millfield {

/// The job file or bare program, with the options laid over it.
[[nodiscard]] Job job_of(const Options& options, Warnings& warnings);

struct PictureRequest {
    Size size;
    View view;
    Colouring colouring = Colouring::metal;
    Vec3 focus = Vec3::Zero();
    /// None to show all of the stock.
    std::optional<double> width;
};

[[nodiscard]] PictureRequest shot_of(const Options& options);

/// The places of --at.
[[nodiscard]] std::vector<Eigen::Vector2d> places_of(const Options& options);

}  // namespace millfield
