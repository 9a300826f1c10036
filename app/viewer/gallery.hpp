#pragma once

// The example jobs that the start screen offers.

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "app/viewer/background_task.hpp"
#include "core/support/image.hpp"

namespace millfield::viewer {

struct Example {
    std::string name;
    /// The first sentence of the comment at the top of its job file.
    std::string description;
    std::filesystem::path job;
    /// A picture of the finished part. Null until that has been cut.
    std::shared_ptr<const Image<Pixel>> picture{};
};

/// Lists each subfolder of `folder` that has a job.toml, and draws a picture of its part.
class Gallery {
public:
    Gallery(const std::filesystem::path& folder, Size picture_size, const WakeCallback& wake);

    /// Cuts the examples one after another in the background. Returns whether another picture is
    /// ready.
    bool update();

    [[nodiscard]] const std::vector<Example>& examples() const { return examples_; }

private:
    std::vector<Example> examples_;
    Size picture_size_;
    std::size_t started_ = 0;
    BackgroundTask milling_;
};

}  // namespace millfield::viewer
